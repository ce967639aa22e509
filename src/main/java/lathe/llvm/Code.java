package lathe.llvm;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import lathe.ir.Scalar;
import lathe.target.Target;
import org.jspecify.annotations.Nullable;

/**
 * Builds the body of one LLVM function. Values and labels are numbered in the order of their
 * making, so the text does not depend on the numbers that the IR happens to use.
 */
final class Code {
  /** A phi, whose line is written once all the edges into its block are known. */
  static final class Phi {
    final Operand value;
    private final int position;
    private final StringJoiner edges = new StringJoiner(", ");

    private Phi(Operand value, int position) {
      this.value = value;
      this.position = position;
    }
  }

  /** The name of a basic block. */
  record Label(int number) {
    @Override
    public String toString() {
      return "%b" + number;
    }
  }

  private final StringBuilder text = new StringBuilder();
  private final StringBuilder allocas = new StringBuilder();
  private final List<Phi> phis = new ArrayList<>();
  private int valueCount;
  private int allocaCount;
  private int labelCount;
  private Label current = newLabel();
  private int location;

  /** Sets the metadata node that locates the following instructions. */
  void locate(int node) {
    location = node;
  }

  int location() {
    return location;
  }

  Label newLabel() {
    return new Label(labelCount++);
  }

  void begin(Label label) {
    text.append('b').append(label.number).append(":\n");
    current = label;
  }

  /** Names the next parameter or result. */
  Operand newValue(Type type) {
    return new Operand(type, "%" + valueCount++);
  }

  Phi phi(Type type) {
    Phi phi = new Phi(newValue(type), text.length());
    phis.add(phi);
    return phi;
  }

  /** Returns the block that is being written. */
  Label current() {
    return current;
  }

  void addEdge(Phi phi, Operand value, Label source) {
    phi.edges.add("[" + value.text() + ", " + source + "]");
  }

  /** Adds memory to the frame, for the whole call unless lifetime markers say otherwise. */
  Operand alloca(long size, int alignment, String facts) {
    Operand address = new Operand(Type.PTR, "%s" + allocaCount++);
    allocas.append("  ").append(address.text()).append(" = alloca ");
    allocas.append(Type.bytes(Math.max(size, 1))).append(", align ").append(alignment);
    allocas.append(facts).append('\n');
    return address;
  }

  Operand unary(String opcode, Operand a) {
    Operand result = start(a.type(), opcode);
    return add(a).end(result);
  }

  Operand binary(String opcode, Operand a, Operand b) {
    Operand result = start(a.type(), opcode);
    return add(a).comma().add(b.text()).end(result);
  }

  /** Compares; the opcode includes the predicate, and the result has the given type. */
  Operand compare(String opcode, Operand a, Operand b, Type type) {
    Operand result = start(type, opcode);
    return add(a).comma().add(b.text()).end(result);
  }

  Operand compare(String opcode, Operand a, Operand b) {
    return compare(opcode, a, b, Type.I1);
  }

  /** Converts a value, unless it has the type already. */
  Operand cast(String opcode, Operand a, Type type) {
    if (a.type().equals(type)) {
      return a;
    }
    Operand result = start(type, opcode);
    return add(a).add(" to ").add(type.name()).end(result);
  }

  /** Widens a truth value to the byte that memory and calls use. */
  Operand toStored(Operand a) {
    return a.type().equals(Type.I1) ? cast("zext", a, Type.I8) : a;
  }

  Operand fromStored(Operand a, Scalar type) {
    return type == Scalar.I1 ? cast("trunc nuw", a, Type.I1) : a;
  }

  Operand select(Operand condition, Operand a, Operand b) {
    Operand result = start(a.type(), "select");
    return add(condition).comma().add(a).comma().add(b).end(result);
  }

  Operand elementAddress(boolean inBounds, Type element, Operand base, Operand index) {
    Operand result = start(Type.PTR, inBounds ? "getelementptr inbounds" : "getelementptr");
    return add(element.name()).comma().add(base).comma().add(index).end(result);
  }

  /**
   * Loads; {@code opcode} includes qualifiers, and {@code details} all that follows the address.
   */
  Operand load(String opcode, Type type, Operand address, String details) {
    Operand result = start(type, opcode);
    return add(type.name()).comma().add(address).add(details).end(result);
  }

  void store(String opcode, Operand value, Operand address, String details) {
    start(Type.VOID, opcode);
    add(value).comma().add(address).add(details).end();
  }

  /** Writes an atomic read-modify-write instruction, which takes its operands in a plain list. */
  Operand atomic(String opcode, Type type, List<Operand> operands, String details) {
    Operand result = start(type, opcode);
    return addAll(operands).add(details).end(result);
  }

  Operand extract(Operand struct, int index, Type type) {
    Operand result = start(type, "extractvalue");
    return add(struct).comma().add(Integer.toString(index)).end(result);
  }

  Operand insert(Operand struct, int index, Operand value) {
    Operand result = start(struct.type(), "insertvalue");
    return add(struct).comma().add(value).comma().add(Integer.toString(index)).end(result);
  }

  /** Returns a vector with a value in its first lane, and nothing defined in the others. */
  Operand firstLane(int lanes, Operand value) {
    Operand result = start(Type.vector(lanes, value.type()), "insertelement");
    return add(result.type().poison()).comma().add(value).add(", i64 0").end(result);
  }

  /** Calls; {@code opcode} includes the convention and the attributes of the result. */
  Operand call(
      String opcode, Type type, String callee, List<Operand> arguments, String attributes) {
    Operand result = start(type, opcode);
    add(type.name()).add(" ").add(callee).add("(").addAll(arguments).add(")");
    return add(attributes).end(result);
  }

  /** Runs inline assembly. Unless it is {@code pinned}, the code generator may move or drop it. */
  Operand assembly(
      String opcode,
      Type type,
      Target.Assembly assembly,
      boolean pinned,
      List<Operand> arguments,
      String attributes) {
    String callee =
        (pinned ? "asm sideeffect " : "asm ")
            + Quoting.text(assembly.template())
            + ", "
            + Quoting.text(assembly.constraints());
    return call(opcode, type, callee, arguments, attributes);
  }

  void jump(Label target) {
    start(Type.VOID, "br");
    add(target).end();
  }

  void branch(Operand condition, Label yes, Label no, String details) {
    start(Type.VOID, "br");
    add(condition).comma().add(yes).comma().add(no).add(details).end();
  }

  void switchOn(Operand value, Label otherwise, List<Long> cases, List<Label> targets) {
    start(Type.VOID, "switch");
    add(value).comma().add(otherwise).add(" [");
    for (int i = 0; i < cases.size(); i++) {
      add("\n    ").add(value.type().constant(cases.get(i))).comma().add(targets.get(i));
    }
    add("]").end();
  }

  void returnValue(@Nullable Operand value) {
    start(Type.VOID, "ret");
    (value == null ? add("void") : add(value)).end();
  }

  /** Says where a variable is from here on; {@code kind} is "value" or "declare". */
  void debugRecord(String kind, Operand value, int variable, String expression, int at) {
    add("    #dbg_").add(kind).add("(").add(value).add(", !" + variable);
    add(", !DIExpression(").add(expression).add("), !" + at + ")\n");
  }

  void unreachable() {
    text.append("  unreachable\n");
  }

  /** Writes the body, between its braces. */
  void writeTo(StringBuilder out) {
    out.append(" {\nb0:\n").append(allocas);
    int copied = 0;
    for (Phi phi : phis) {
      out.append(text, copied, phi.position);
      copied = phi.position;
      out.append("  ").append(phi.value.text()).append(" = phi ").append(phi.value.type());
      out.append(' ').append(phi.edges).append('\n');
    }
    out.append(text, copied, text.length()).append("}\n\n");
  }

  private Operand start(Type type, String opcode) {
    text.append("  ");
    Operand result = Operand.NULL;
    if (!type.equals(Type.VOID)) {
      result = newValue(type);
      text.append(result.text()).append(" = ");
    }
    text.append(opcode).append(' ');
    return result;
  }

  private Code add(String words) {
    text.append(words);
    return this;
  }

  private Code add(Operand operand) {
    text.append(operand.type().name()).append(' ').append(operand.text());
    return this;
  }

  private Code add(Label label) {
    text.append("label %b").append(label.number);
    return this;
  }

  private Code addAll(List<Operand> operands) {
    for (int i = 0; i < operands.size(); i++) {
      (i > 0 ? comma() : this).add(operands.get(i));
    }
    return this;
  }

  private Code comma() {
    return add(", ");
  }

  private void end() {
    text.append(", !dbg !").append(location).append('\n');
  }

  private Operand end(Operand result) {
    end();
    return result;
  }
}
