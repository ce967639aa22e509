package lathe.ir;

import java.util.HexFormat;
import java.util.List;

/**
 * Writes the text form that {@link Parser} reads. It leaves out unreachable blocks, and copes with
 * IR that is not valid.
 */
public final class Printer {
  private final StringBuilder out = new StringBuilder();

  private Printer() {}

  public static String print(Module module) {
    Printer printer = new Printer();
    module.globals.values().forEach(global -> printer.global(global).out.append('\n'));
    module.functions.values().forEach(function -> printer.function(function).out.append('\n'));
    return printer.out.toString();
  }

  public static String print(Function function) {
    return new Printer().function(function).out.toString();
  }

  public static String print(Global global) {
    return new Printer().global(global).out.toString();
  }

  /** Returns one line, without the location. */
  public static String print(Instruction instruction) {
    return new Printer().instruction(instruction).out.toString();
  }

  private Printer global(Global global) {
    out.append("global ");
    symbol(global.symbol);
    layout(global.layout);
    out.append(' ').append(Mnemonics.word(global.linkage));
    out.append(global.readOnly ? " read_only" : "");
    if (global.section != null) {
      out.append(" section ");
      quote(global.section);
    }
    out.append(" {\n");
    for (Global.Field field : global.fields) {
      out.append("  ").append(field.offset()).append(" = ");
      switch (field) {
        case Global.Field.Cell cell -> value(cell.value());
        case Global.Field.Data data -> {
          out.append("data ");
          quote(data.latin1());
        }
        case Global.Field.Relative relative -> {
          out.append("relative ");
          value(relative.target());
        }
      }
      out.append('\n');
    }
    out.append("}\n");
    return this;
  }

  private Printer function(Function function) {
    out.append("func ");
    symbol(function.symbol);
    List<Register> parameters = function.entry().parameters;
    out.append('(');
    for (int i = 0; i < parameters.size(); i++) {
      separate(i);
      role(function.signature, i);
      declare(parameters.get(i));
    }
    out.append(") (");
    List<Scalar> results = function.signature.results();
    for (int i = 0; i < results.size(); i++) {
      separate(i);
      out.append(Mnemonics.word(results.get(i)));
    }
    out.append(") ").append(Mnemonics.word(function.linkage));
    function.attributes.forEach(attribute -> out.append(' ').append(Mnemonics.word(attribute)));
    scope(function.scope);
    out.append(" {\n");
    Location start = function.scope.start();
    for (Block block : new ControlFlow(function).order()) {
      out.append(block);
      if (block != function.entry() && !block.parameters.isEmpty()) {
        out.append('(');
        declare(block.parameters);
        out.append(')');
      }
      out.append(":\n");
      for (Instruction instruction : block.instructions) {
        out.append("  ");
        instruction(instruction);
        if (!start.equals(instruction.location)) {
          location(instruction.location, function.scope);
        }
        out.append('\n');
      }
    }
    out.append("}\n");
    return this;
  }

  private Printer instruction(Instruction instruction) {
    if (instruction.results.length > 0) {
      declare(List.of(instruction.results));
      out.append(" = ");
    }
    out.append(Mnemonics.of(instruction.op));
    switch (instruction.op) {
      case Op.Copy copy -> layout(copy.element());
      case Op.Zero zero -> layout(zero.element());
      case Op.Slot slot -> layout(slot.layout());
      case Op.Scratch scratch -> layout(scratch.layout());
      case Op.Spare spare -> layout(spare.layout());
      case Op.Alloc alloc -> layout(alloc.element());
      case Op.Switch choice -> out.append(' ').append(choice.cases());
      default -> {}
    }
    for (int i = 0; i < instruction.operands.length; i++) {
      out.append(i == 0 ? " " : ", ");
      if (i > 0 && instruction.op instanceof Op.Call call) {
        role(call.signature(), i - 1);
      }
      value(instruction.operands[i]);
    }
    for (int i = 0; i < instruction.targets.length; i++) {
      out.append(i == 0 ? " to " : ", ").append(instruction.targets[i]);
    }
    return this;
  }

  private void role(Signature signature, int index) {
    if (index >= signature.parameters().size()) {
      out.append(signature.hasContext() ? "context " : "");
      return;
    }
    Signature.Parameter parameter = signature.parameters().get(index);
    if (parameter.role() != Signature.Role.VALUE) {
      out.append(Mnemonics.word(parameter.role())).append(' ').append(parameter.size()).append(' ');
    }
  }

  private void location(Location innermost, Scope owner) {
    for (Location at = innermost; at != null; at = at.inlinedAt()) {
      out.append(" at ").append(at.line()).append(':').append(at.column());
      if (!at.file().equals(at.scope().file())) {
        out.append(' ');
        quote(at.file());
      }
      if (!at.scope().equals(owner)) {
        scope(at.scope());
      }
    }
  }

  private void scope(Scope scope) {
    out.append(scope.wrapper() ? " in wrapper " : " in ");
    quote(scope.name());
    out.append(' ');
    quote(scope.file());
    out.append(':').append(scope.line());
  }

  private void layout(Layout layout) {
    out.append(" [").append(layout.size()).append(" align ").append(layout.alignment());
    for (Layout.Run run : layout.pointers()) {
      out.append(" ptr ").append(run.offset());
      if (run.count() != 1 || run.stride() != Scalar.PTR.size()) {
        out.append(" times ").append(run.count()).append(" step ").append(run.stride());
      }
    }
    out.append(']');
  }

  private void declare(List<Register> registers) {
    for (int i = 0; i < registers.size(); i++) {
      separate(i);
      declare(registers.get(i));
    }
  }

  private void declare(Register register) {
    out.append(register).append(':').append(Mnemonics.word(register.type()));
  }

  private void separate(int index) {
    out.append(index == 0 ? "" : ", ");
  }

  private void value(Value value) {
    switch (value) {
      case Register register -> out.append(register);
      case Constant.Null _ -> out.append("null");
      case Constant.Bytes bytes -> quote(bytes.latin1());
      case Constant.Int(Scalar type, long number) when type == Scalar.I1 -> out.append(number != 0);
      case Constant.Int(Scalar type, long number) ->
          out.append(number).append(type == Scalar.I64 ? "" : ":" + Mnemonics.word(type));
      case Constant.Real real -> {
        boolean finite = Double.isFinite(real.value());
        out.append(finite ? Double.toString(real.value()) : "0x" + Long.toHexString(real.bits()));
        out.append(':').append(Mnemonics.word(real.type()));
      }
      case Constant.Address(String symbol, long offset) -> {
        symbol(symbol);
        out.append(offset == 0 ? "" : "+" + offset);
      }
    }
  }

  private void symbol(String symbol) {
    out.append('@');
    if (!symbol.isEmpty() && symbol.chars().allMatch(Tokens::isWordPart)) {
      out.append(symbol);
    } else {
      quote(symbol);
    }
  }

  private void quote(String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\' || Character.isISOControl(c)) {
        out.append('\\').append(HexFormat.of().toHexDigits((byte) c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
