package lathe.go.asm;

import static lathe.go.asm.Code.RAX;
import static lathe.go.asm.Code.RBP;
import static lathe.go.asm.Code.RSI;
import static lathe.go.asm.Code.RSP;
import static lathe.go.asm.Code.WORD;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import lathe.go.asm.CallLayout.Aggregate;
import lathe.go.asm.CallLayout.Piece;
import lathe.go.asm.CallLayout.Place;
import lathe.ir.Scalar;
import lathe.link.elf.Symbol;

/**
 * The code by which assembly calls Go, with ABI0. From the stack pointer up, its frame holds the
 * arguments that get no register and then the results that get none. Aggregates stay in the ABI0
 * frame, which belongs to the callee.
 */
final class CallFromAssembly {
  /** The offset of the ABI0 frame from BP. */
  private static final int INCOMING = 2 * WORD;

  private final Code code = new Code();
  private final CallLayout layout;
  private final long overflowOffset;

  CallFromAssembly(CallLayout layout) {
    this.layout = layout;
    overflowOffset = (long) layout.stackWords * WORD;
  }

  Code generate(Symbol target) {
    code.enter();
    code.reserveAligned(overflowOffset + (long) layout.overflowWords * WORD);
    layout.arguments.forEach(this::passScalar);
    layout.aggregateArguments.forEach(this::passAggregate);
    layout.aggregateResults.forEach(this::passAggregate);
    if (layout.overflowAddress != null) {
      passAddress(layout.overflowAddress, RSP, overflowOffset);
    }
    code.call(target);
    layout.results.forEach(this::storeResult);
    code.loadFixedRegisters();
    code.leave();
    code.ret();
    return code;
  }

  private void passScalar(Piece piece) {
    if (piece.place().isRegister()) {
      code.load(piece.type(), piece.place().number(), RBP, INCOMING + piece.offset());
    } else {
      code.load(Scalar.integer(piece.type().size()), RAX, RBP, INCOMING + piece.offset());
      code.store(I64, RAX, RSP, piece.place().offset());
    }
  }

  private void passAggregate(Aggregate aggregate) {
    passAddress(aggregate.address(), RBP, INCOMING + aggregate.offset());
  }

  private void passAddress(Place place, int base, long offset) {
    code.loadAddress(place.isRegister() ? place.number() : RAX, base, offset);
    if (!place.isRegister()) {
      code.store(PTR, RAX, RSP, place.offset());
    }
  }

  private void storeResult(Piece piece) {
    Scalar type = piece.type();
    int register = piece.place().number();
    if (!piece.place().isRegister()) {
      type = type.isFloat() ? Scalar.integer(type.size()) : type;
      register = RSI;
      code.load(type, register, RSP, overflowOffset + piece.place().offset());
    }
    code.store(type, register, RBP, INCOMING + piece.offset());
  }
}
