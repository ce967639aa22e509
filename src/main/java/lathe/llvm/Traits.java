package lathe.llvm;

import java.util.HashSet;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import lathe.llvm.codegen.CodeGenerator;

/** What a function contains, and the LLVM attributes that follow from it. */
final class Traits {
  /** Optimising takes more than linear time. Code without loops rarely repays it at this size. */
  private static final int LARGEST_OPTIMIZED_STRAIGHT = 25_000;

  private static final int LARGEST_OPTIMIZED = 150_000;

  private final Function function;
  private final Set<Value> exposed = new HashSet<>();
  private int size;
  private boolean loops;
  private boolean hasSlots;
  private boolean resumable;
  private boolean inspectsFrame;
  private boolean readsReturnAddress;
  private boolean leavesObjects;

  Traits(Function function, ControlFlow flow) {
    this.function = function;
    for (Block block : flow.order()) {
      size += block.instructions.size();
      for (Block target : block.terminator().targets) {
        loops |= flow.position(target) <= flow.position(block);
      }
      for (Instruction instruction : block.instructions) {
        Op op = instruction.op;
        if (op == Op.Hint.EXPOSE) {
          exposed.add(objectOf(instruction.operands[0]));
        }
        hasSlots |= op instanceof Op.Slot;
        resumable |= op instanceof Op.Resumable;
        readsReturnAddress |= op == Op.Machine.RETURN_ADDRESS;
        inspectsFrame |= op == Op.Machine.FRAME_ADDRESS || op == Op.Machine.STACK_POINTER;
        leavesObjects |= op instanceof Op.Offset offset && !offset.inBounds();
      }
    }
  }

  boolean isResumable() {
    return resumable;
  }

  /** Tells whether an address is in memory that the function may read after a resumption. */
  boolean isExposed(Value address) {
    return !exposed.isEmpty() && exposed.contains(objectOf(address));
  }

  private static Value objectOf(Value address) {
    Value object = address;
    while (object instanceof Register register
        && register.definition() instanceof Instruction definition
        && definition.op instanceof Op.Offset) {
      object = definition.operands[0];
    }
    return object;
  }

  /** Tells whether its frame may be gone while its last call runs. Nobody sees a wrapper's. */
  boolean mayCallFromTail() {
    return function.scope.wrapper() && !hasSlots && !needsOwnFrame();
  }

  boolean isOptimized() {
    return loops
        ? size <= LARGEST_OPTIMIZED
        : size <= LARGEST_OPTIMIZED_STRAIGHT && !has(Function.Attribute.COLD);
  }

  String attributes() {
    // A signal handler builds frames right below the stack pointer, so there is no red zone.
    StringBuilder list = new StringBuilder("nounwind noredzone \"frame-pointer\"=");
    list.append(Quoting.text(needsOwnFrame() ? "all" : "non-leaf"));
    // Otherwise LLVM takes the first word of the thread's block for the block's own address.
    list.append(" \"indirect-tls-seg-refs\"");
    if (!isOptimized()) {
      list.append(has(Function.Attribute.COLD) ? " optnone cold" : " optnone");
    }
    if (!isOptimized() || needsOwnFrame() || has(Function.Attribute.NO_INLINE)) {
      list.append(" noinline");
    }
    if (has(Function.Attribute.HOT)) {
      list.append(" hot");
    }
    if (leavesObjects) {
      // Otherwise LLVM takes an access at any distance from null to be unreachable.
      list.append(" null_pointer_is_valid");
    }
    if (!mayCallFromTail()) {
      list.append(" \"disable-tail-calls\"=\"true\"");
    }
    // On another segment, the return address would be that of the routine that switches.
    if (has(Function.Attribute.NO_STACK_CHECK) || readsReturnAddress) {
      list.append(' ').append(Quoting.text(CodeGenerator.NO_STACK_CHECK));
    }
    return list.toString();
  }

  private boolean needsOwnFrame() {
    return resumable || inspectsFrame || readsReturnAddress;
  }

  private boolean has(Function.Attribute attribute) {
    return function.attributes.contains(attribute);
  }
}
