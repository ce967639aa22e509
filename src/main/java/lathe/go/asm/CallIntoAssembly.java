package lathe.go.asm;

import static java.util.Objects.requireNonNull;
import static lathe.go.asm.Code.R10;
import static lathe.go.asm.Code.R11;
import static lathe.go.asm.Code.R12;
import static lathe.go.asm.Code.R13;
import static lathe.go.asm.Code.R14;
import static lathe.go.asm.Code.R15;
import static lathe.go.asm.Code.R8;
import static lathe.go.asm.Code.R9;
import static lathe.go.asm.Code.RAX;
import static lathe.go.asm.Code.RBP;
import static lathe.go.asm.Code.RBX;
import static lathe.go.asm.Code.RCX;
import static lathe.go.asm.Code.RDI;
import static lathe.go.asm.Code.RSI;
import static lathe.go.asm.Code.RSP;
import static lathe.go.asm.Code.STACK_ALIGNMENT;
import static lathe.go.asm.Code.WORD;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lathe.go.asm.CallLayout.Aggregate;
import lathe.go.asm.CallLayout.Piece;
import lathe.go.asm.CallLayout.Place;
import lathe.ir.Scalar;
import lathe.link.elf.Symbol;

/**
 * The code by which Go calls assembly. From the stack pointer up, its frame holds the ABI0 frame
 * (for ABIInternal, room to spill registers), the addresses that it was passed, and the registers
 * that its caller expects back. It addresses all by SP, since some assembly overwrites BP.
 */
final class CallIntoAssembly {
  private static final List<Integer> CALLEE_SAVED = List.of(RBX, R12, R13, R14, R15);
  private static final List<Integer> INTERNAL_REGISTERS =
      List.of(RAX, RBX, RCX, RDI, RSI, R8, R9, R10, R11);

  private final Code code = new Code();
  private final CallLayout layout;
  private final List<Place> addresses;
  private final long frameSize;

  CallIntoAssembly(CallLayout layout) {
    this.layout = layout;
    addresses = layout.addresses();
    // The return address and the saved registers are an odd number of words.
    frameSize =
        CallLayout.roundUp(
                layout.frameSize + (long) addresses.size() * WORD + WORD, STACK_ALIGNMENT)
            - WORD;
  }

  Code generate(Abi abi, Symbol target) {
    code.enter();
    CALLEE_SAVED.forEach(code::push);
    code.reserve(frameSize);
    if (abi == Abi.ABI0) {
      storeArguments();
    } else {
      moveArguments();
    }
    code.loadFixedRegisters();
    code.call(target);
    if (abi == Abi.ABI0) {
      loadResults();
    } else {
      moveResults();
    }
    code.reserve(-frameSize);
    CALLEE_SAVED.reversed().forEach(code::pop);
    code.pop(RBP);
    code.ret();
    return code;
  }

  private void storeArguments() {
    layout.arguments.forEach(this::storeArgument);
    addresses.forEach(address -> storeArgument(new Piece(PTR, savedAt(address), address)));
    for (Aggregate aggregate : layout.aggregateArguments) {
      code.load(PTR, RSI, RSP, savedAt(aggregate.address()));
      code.loadAddress(RDI, RSP, aggregate.offset());
      code.copyBytes(aggregate.size());
    }
  }

  private void storeArgument(Piece piece) {
    Scalar type = piece.type();
    int register = piece.place().number();
    if (!piece.place().isRegister()) {
      type = type.isFloat() ? Scalar.integer(type.size()) : type;
      register = RAX;
      code.load(type, register, RSP, incomingAt(piece.place()));
    }
    code.store(type, register, RSP, piece.offset());
  }

  private void loadResults() {
    for (Aggregate aggregate : layout.aggregateResults) {
      code.loadAddress(RSI, RSP, aggregate.offset());
      code.load(PTR, RDI, RSP, savedAt(aggregate.address()));
      code.copyBytes(aggregate.size());
    }
    if (layout.overflowAddress != null) {
      code.load(PTR, RDI, RSP, savedAt(layout.overflowAddress));
    }
    for (Piece piece : layout.results) {
      if (piece.place().isRegister()) {
        code.load(piece.type(), piece.place().number(), RSP, piece.offset());
      } else {
        code.load(Scalar.integer(piece.type().size()), RSI, RSP, piece.offset());
        code.store(I64, RSI, RDI, piece.place().offset());
      }
    }
  }

  /** Floats stay where they are: both conventions count them from X0. */
  private void moveArguments() {
    List<Piece> pieces = integers(layout.arguments);
    Map<Integer, Integer> sources = new LinkedHashMap<>();
    for (int i = 0; i < pieces.size() && pieces.get(i).place().isRegister(); i++) {
      sources.put(INTERNAL_REGISTERS.get(i), pieces.get(i).place().number());
    }
    moveAtOnce(sources);
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      if (!piece.place().isRegister()) {
        code.load(piece.type(), INTERNAL_REGISTERS.get(i), RSP, incomingAt(piece.place()));
      }
    }
  }

  private void moveResults() {
    List<Piece> pieces = integers(layout.results);
    Map<Integer, Integer> sources = new LinkedHashMap<>();
    for (int i = 0; i < pieces.size(); i++) {
      sources.put(pieces.get(i).place().number(), INTERNAL_REGISTERS.get(i));
    }
    moveAtOnce(sources);
  }

  /** Gives each key of {@code sources} the value that its distinct source had at the start. */
  private void moveAtOnce(Map<Integer, Integer> sources) {
    Map<Integer, Integer> pending = new LinkedHashMap<>(sources);
    while (!pending.isEmpty()) {
      Optional<Integer> free =
          pending.keySet().stream().filter(to -> !pending.containsValue(to)).findFirst();
      int to = free.orElseGet(() -> pending.keySet().iterator().next());
      int from = requireNonNull(pending.remove(to));
      if (free.isPresent() || from == to) {
        code.move(to, from);
      } else {
        code.exchange(to, from);
        pending.replaceAll((_, source) -> source == to ? from : source);
      }
    }
  }

  private static List<Piece> integers(List<Piece> pieces) {
    return pieces.stream().filter(piece -> !piece.type().isFloat()).toList();
  }

  private long savedAt(Place address) {
    return layout.frameSize + (long) addresses.indexOf(address) * WORD;
  }

  private long incomingAt(Place argument) {
    return frameSize + (CALLEE_SAVED.size() + 2L) * WORD + argument.offset();
  }
}
