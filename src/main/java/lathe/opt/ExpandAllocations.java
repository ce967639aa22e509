package lathe.opt;

import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Signature;
import lathe.ir.Value;

/**
 * Replaces the allocations that remain by calls to the runtime. A small object of known size names
 * its size and pointers through a site, in which the runtime remembers where such objects come
 * from. This runs after summaries are taken, since importers must still see allocations.
 */
final class ExpandAllocations {
  private static final int WORD = Scalar.PTR.size();

  /** The size of the largest object whose pointers fit a mask of one word. */
  private static final long LARGEST_MASKED = (long) Long.SIZE * WORD;

  private static final Constant EMPTY_OBJECT = Constant.address("runtime.zerobase");

  private final Module module;
  private final Function function;
  private List<Instruction> expanded = new ArrayList<>();

  private ExpandAllocations(Module module, Function function) {
    this.module = module;
    this.function = function;
  }

  static void run(Module module) {
    for (Function function : module.functions.values()) {
      ExpandAllocations pass = new ExpandAllocations(module, function);
      function.blocks.forEach(pass::expand);
    }
  }

  private void expand(Block block) {
    expanded = new ArrayList<>(block.instructions.size());
    for (Instruction instruction : block.instructions) {
      if (instruction.op instanceof Op.Alloc alloc) {
        Value memory = allocate(instruction, alloc);
        boolean empty = memory.equals(EMPTY_OBJECT);
        instruction.op = empty ? new Op.Offset(true) : Op.Hint.FRESH;
        instruction.operands = empty ? new Value[] {memory, word(0)} : new Value[] {memory};
      }
      expanded.add(instruction);
    }
    block.instructions = expanded;
  }

  private Value allocate(Instruction at, Op.Alloc alloc) {
    Layout element = alloc.element();
    Value count = at.operands[0];
    if (element.size() == 0 || count.equals(word(0))) {
      return EMPTY_OBJECT;
    }
    if (count instanceof Constant.Int(_, long length)
        && Long.compareUnsigned(length, LARGEST_MASKED / element.size()) <= 0) {
      return call(at, "runtime.allocSmall", site(element.repeat(length)));
    }
    Value size = emit(at, Op.Binary.MUL, I64, count, word(element.size()));
    return element.hasPointers()
        ? call(at, "runtime.allocScanned", size, at.operands[1])
        : call(at, "runtime.allocPlain", size, Constant.of(alloc.zeroed()));
  }

  /** Returns the runtime's {@code shapeSite}: a word for its own use, the size and the mask. */
  private Constant site(Layout layout) {
    long mask = 0;
    for (int i = 0; i < layout.size() / WORD; i++) {
      mask |= layout.isPointerAt((long) i * WORD) ? 1L << i : 0;
    }
    long size = Math.ceilDiv(layout.size(), WORD) * WORD;
    String symbol = "site:" + size + "." + Long.toHexString(mask);
    if (!module.defines(symbol)) {
      Global site =
          module.add(new Global(symbol, Linkage.MERGED, Layout.plain(3L * WORD, WORD), false));
      site.fields.add(new Global.Field.Cell(WORD, word(size)));
      site.fields.add(new Global.Field.Cell(2L * WORD, word(mask)));
    }
    return Constant.address(symbol);
  }

  private Value call(Instruction at, String symbol, Value... arguments) {
    Signature signature =
        Signature.of(Arrays.stream(arguments).map(Value::type).toList(), List.of(PTR));
    List<Value> operands = new ArrayList<>(List.of(arguments));
    operands.addFirst(Constant.address(symbol));
    return emit(at, new Op.Call(signature, true), PTR, operands.toArray(Value[]::new));
  }

  private Value emit(Instruction at, Op op, Scalar type, Value... operands) {
    Register result = function.newRegister(type);
    expanded.add(new Instruction(op, operands, new Register[] {result}, new Block[0], at.location));
    return result;
  }
}
