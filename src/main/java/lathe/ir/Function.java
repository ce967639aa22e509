package lathe.ir;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A function with a body. The first block is the entry: nothing jumps to it, and its parameters are
 * the function's, followed by the context if there is one.
 */
public final class Function {
  /** What the front end asks of later stages. */
  public enum Attribute {
    NO_INLINE,
    /** Inlined at every direct call: an intrinsic or a thin wrapper. */
    ALWAYS_INLINE,
    /**
     * Inlined only inside its own module, so that its instructions stay recognisable by address.
     */
    NO_EXPORT_BODY,
    /** Has no stack check. */
    NO_STACK_CHECK,
    /** Runs once or rarely, so size and compile time matter more than speed. */
    COLD,
    /** Takes much of the time, and so belongs beside other such functions. */
    HOT,
    /** May end the unwinding when a frame's cleanup calls it; see {@link Op.Resumable}. */
    RECOVERS
  }

  public final String symbol;
  public final Signature signature;
  public final Scope scope;
  public Linkage linkage;
  public final Set<Attribute> attributes = EnumSet.noneOf(Attribute.class);
  public List<Block> blocks = new ArrayList<>();

  /** For a debugger. A copy of the function has none. */
  public final List<SourceVariable> variables = new ArrayList<>();

  /** Whether the slots of those variables stay in memory, and no load is left out. */
  public boolean keepsVariables;

  private int registerCount;
  private int blockCount;

  /** Makes a function whose entry block has its parameters and no instructions. */
  public Function(String symbol, Signature signature, Scope scope, Linkage linkage) {
    this.symbol = symbol;
    this.signature = signature;
    this.scope = scope;
    this.linkage = linkage;
    Block entry = addBlock();
    for (Signature.Parameter parameter : signature.parameters()) {
      entry.parameters.add(newRegister(parameter.type()));
    }
    if (signature.hasContext()) {
      entry.parameters.add(newRegister(Scalar.PTR));
    }
  }

  public Block entry() {
    return blocks.getFirst();
  }

  /** Returns a new block that is not yet in {@link #blocks}. */
  public Block newBlock() {
    return new Block(blockCount++);
  }

  public Block addBlock() {
    Block block = newBlock();
    blocks.add(block);
    return block;
  }

  public Register newRegister(Scalar type) {
    return new Register(type, registerCount++);
  }

  public int registerCount() {
    return registerCount;
  }

  public int blockCount() {
    return blockCount;
  }
}
