package lathe.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text form. A register is defined in the text before it is used, which any reverse
 * postorder of the blocks allows. The result has not been verified.
 */
public final class Parser {
  private final Tokens tokens;
  private final Module module;

  private Parser(String file, String text) {
    tokens = new Tokens(file, text);
    module = new Module(file);
  }

  /** Parses a module, or throws {@link InvalidIrException} with the position of the fault. */
  public static Module parse(String file, String text) {
    return new Parser(file, text).module();
  }

  // module = { global | function }
  private Module module() {
    while (tokens.nextLine()) {
      boolean isGlobal = tokens.accept("global");
      if (!isGlobal) {
        tokens.expect("func");
      }
      String symbol = symbol();
      if (module.defines(symbol)) {
        throw tokens.error(symbol + " is defined twice");
      }
      if (isGlobal) {
        module.add(global(symbol));
      } else {
        module.add(function(symbol));
      }
    }
    return module;
  }

  // global = "global" symbol layout [linkage] ["read_only"] ["section" string] "{" { field } "}"
  private Global global(String symbol) {
    Layout layout = layout();
    Global global = new Global(symbol, linkage(), layout, tokens.accept("read_only"));
    if (tokens.accept("section")) {
      global.section = tokens.string();
    }
    tokens.expect('{');
    tokens.nextLine();
    while (!tokens.accept('}')) {
      global.fields.add(field());
      tokens.endLine();
    }
    return global;
  }

  // field = number "=" ( constant | "data" string | "relative" address )
  private Global.Field field() {
    long offset = tokens.number();
    tokens.expect('=');
    if (tokens.accept("data")) {
      return new Global.Field.Data(offset, tokens.string());
    }
    return tokens.accept("relative")
        ? new Global.Field.Relative(offset, address())
        : new Global.Field.Cell(offset, constant());
  }

  // function = "func" symbol "(" [role declaration, ...] ")" ["(" [type, ...] ")"] [linkage]
  //            { attribute } [scope] "{" { label | instruction } "}"
  private Function function(String symbol) {
    Scope implied = new Scope(symbol, tokens.file, tokens.line(), false);
    SignatureReader reader = new SignatureReader();
    tokens.expect('(');
    List<Declaration> parameters = list(')', () -> reader.next(this::declaration, p -> p.type));
    List<Scalar> results = tokens.accept('(') ? list(')', this::type) : List.of();
    Linkage linkage = linkage();
    List<Function.Attribute> attributes = new ArrayList<>();
    for (Function.Attribute next; (next = tokens.accept(Function.Attribute.values())) != null; ) {
      attributes.add(next);
    }
    Function function = new Function(symbol, reader.finish(results), scope(implied), linkage);
    function.attributes.addAll(attributes);
    new Body(function).parse(parameters);
    return function;
  }

  private record Declaration(String name, Scalar type) {}

  // declaration = "%" name ":" type
  private Declaration declaration() {
    tokens.expect('%');
    String name = tokens.word();
    tokens.expect(':');
    return new Declaration(name, type());
  }

  /** Gathers a signature from the parameters of a function or the arguments of a call. */
  private final class SignatureReader {
    private final List<Signature.Parameter> parameters = new ArrayList<>();
    private boolean hasContext;

    // role = [ "context" | "indirect" number | "result" number ]
    <T> T next(Supplier<T> reader, java.util.function.Function<T, Scalar> typeOf) {
      if (hasContext) {
        throw tokens.error("the context must come last");
      }
      hasContext = tokens.accept("context");
      Signature.Role role = tokens.accept(Signature.Role.values());
      long size = role == null ? 0 : tokens.number();
      T item = reader.get();
      if (!hasContext) {
        role = Objects.requireNonNullElse(role, Signature.Role.VALUE);
        parameters.add(new Signature.Parameter(typeOf.apply(item), role, size));
      }
      return item;
    }

    Signature finish(List<Scalar> results) {
      return new Signature(parameters, results, hasContext);
    }
  }

  /** The blocks of one function, and the names in them. */
  private final class Body {
    private final Function function;
    private final Map<String, Register> registers = new HashMap<>();
    private final Map<String, Block> labelled = new HashMap<>();
    private final Map<String, Block> awaited = new LinkedHashMap<>();

    Body(Function function) {
      this.function = function;
    }

    void parse(List<Declaration> parameters) {
      for (int i = 0; i < parameters.size(); i++) {
        name(parameters.get(i).name, function.entry().parameters.get(i));
      }
      tokens.expect('{');
      tokens.endLine();
      while (!tokens.accept('}')) {
        line();
        tokens.endLine();
      }
      if (!awaited.isEmpty()) {
        throw tokens.error("no block is labelled " + awaited.keySet().iterator().next());
      }
    }

    // label = name ["(" declaration, ... ")"] ":"
    private void line() {
      List<Declaration> results =
          tokens.peek() == '%' ? list('=', Parser.this::declaration) : List.of();
      String word = tokens.word();
      if (!results.isEmpty() || (tokens.peek() != ':' && tokens.peek() != '(')) {
        function.blocks.getLast().instructions.add(instruction(results, word));
        return;
      }
      if (labelled.containsKey(word)) {
        throw tokens.error("two blocks are labelled " + word);
      }
      if (labelled.isEmpty() && function.entry().instructions.isEmpty()) {
        labelled.put(word, function.entry());
      } else {
        Block block = target(word);
        awaited.remove(word);
        labelled.put(word, block);
        function.blocks.add(block);
        if (tokens.accept('(')) {
          block.parameters.addAll(list(')', () -> define(declaration())));
        }
      }
      tokens.expect(':');
    }

    // instruction = [declaration, ... "="] mnemonic [layout | cases] [operand, ...]
    //               ["to" name, ...] [location]
    private Instruction instruction(List<Declaration> declared, String mnemonic) {
      Op op;
      List<Value> operands = new ArrayList<>();
      if (mnemonic.equals("call") || mnemonic.equals("call.borrowing")) {
        SignatureReader reader = new SignatureReader();
        operands.add(value());
        while (tokens.accept(',')) {
          operands.add(reader.next(this::value, Value::type));
        }
        List<Scalar> types = declared.stream().map(Declaration::type).toList();
        op = new Op.Call(reader.finish(types), !mnemonic.equals("call"));
      } else {
        op = op(mnemonic);
        if (tokens.peek() != '\n' && !tokens.sees("to") && !tokens.sees("at")) {
          operands = sequence(this::value);
        }
      }
      List<Block> targets = tokens.accept("to") ? sequence(() -> target(tokens.word())) : List.of();
      return new Instruction(
          op,
          operands.toArray(Value[]::new),
          declared.stream().map(this::define).toArray(Register[]::new),
          targets.toArray(Block[]::new),
          Objects.requireNonNullElse(location(), function.scope.start()));
    }

    // location = "at" line ":" column [file] [scope] [location]
    private @Nullable Location location() {
      if (!tokens.accept("at")) {
        return null;
      }
      int line = (int) tokens.number();
      tokens.expect(':');
      int column = (int) tokens.number();
      String file = tokens.peek() == '"' ? tokens.string() : null;
      Scope scope = scope(function.scope);
      return new Location(scope, file == null ? scope.file() : file, line, column, location());
    }

    private Value value() {
      if (!tokens.accept('%')) {
        return constant();
      }
      String name = tokens.word();
      Register register = registers.get(name);
      if (register == null) {
        throw tokens.error("%" + name + " is not defined yet");
      }
      return register;
    }

    private Block target(String label) {
      Block block = labelled.get(label);
      return block != null ? block : awaited.computeIfAbsent(label, _ -> function.newBlock());
    }

    private Register define(Declaration declaration) {
      return name(declaration.name, function.newRegister(declaration.type));
    }

    private Register name(String name, Register register) {
      if (registers.put(name, register) != null) {
        throw tokens.error("%" + name + " is defined twice");
      }
      return register;
    }
  }

  private Op op(String mnemonic) {
    return switch (mnemonic) {
      case "copy" -> new Op.Copy(layout());
      case "zero" -> new Op.Zero(layout());
      case "slot" -> new Op.Slot(layout());
      case "scratch" -> new Op.Scratch(layout());
      case "spare" -> new Op.Spare(layout());
      case "alloc" -> new Op.Alloc(layout(), true);
      case "alloc.raw" -> new Op.Alloc(layout(), false);
      case "switch" -> {
        tokens.expect('[');
        yield new Op.Switch(list(']', tokens::number));
      }
      default -> {
        Op op = Mnemonics.simpleOp(mnemonic);
        if (op == null) {
          throw tokens.error("unknown operation '" + mnemonic + "'");
        }
        yield op;
      }
    };
  }

  // scope = "in" ["wrapper"] name file ":" line
  private Scope scope(Scope implied) {
    if (!tokens.accept("in")) {
      return implied;
    }
    boolean wrapper = tokens.accept("wrapper");
    String name = tokens.string();
    String file = tokens.string();
    tokens.expect(':');
    return new Scope(name, file, (int) tokens.number(), wrapper);
  }

  // layout = "[" size "align" number { "ptr" offset ["times" number "step" number] } "]"
  private Layout layout() {
    tokens.expect('[');
    long size = tokens.number();
    tokens.expect("align");
    int alignment = (int) tokens.number();
    List<Layout.Run> runs = new ArrayList<>();
    while (tokens.accept("ptr")) {
      long offset = tokens.number();
      if (tokens.accept("times")) {
        long count = tokens.number();
        tokens.expect("step");
        runs.add(new Layout.Run(offset, count, tokens.number()));
      } else {
        runs.add(new Layout.Run(offset, 1, Scalar.PTR.size()));
      }
    }
    tokens.expect(']');
    return new Layout(size, alignment, runs);
  }

  // constant = address | string | "null" | "true" | "false" | number [":" type]
  private Constant constant() {
    if (tokens.peek() == '@') {
      return address();
    }
    if (tokens.peek() == '"') {
      return new Constant.Bytes(tokens.string());
    }
    String word = tokens.word();
    return switch (word) {
      case "null" -> Constant.NULL;
      case "true" -> Constant.TRUE;
      case "false" -> Constant.FALSE;
      default -> number(word, tokens.accept(':') ? type() : Scalar.I64);
    };
  }

  private Constant number(String digits, Scalar type) {
    try {
      if (!type.isFloat()) {
        return new Constant.Int(type, Long.parseLong(digits));
      }
      return digits.startsWith("0x")
          ? new Constant.Real(type, Long.parseUnsignedLong(digits.substring(2), 16))
          : Constant.Real.of(type, Double.parseDouble(digits));
    } catch (NumberFormatException _) {
      throw tokens.error("'" + digits + "' is not a constant of type " + Mnemonics.word(type));
    }
  }

  // address = symbol ["+" number]
  private Constant.Address address() {
    return new Constant.Address(symbol(), tokens.accept('+') ? tokens.number() : 0);
  }

  // symbol = "@" ( name | string )
  private String symbol() {
    tokens.expect('@');
    return tokens.peek() == '"' ? tokens.string() : tokens.word();
  }

  private Linkage linkage() {
    return Objects.requireNonNullElse(tokens.accept(Linkage.values()), Linkage.EXPORTED);
  }

  private Scalar type() {
    Scalar type = tokens.accept(Scalar.values());
    if (type == null) {
      throw tokens.error("expected a type");
    }
    return type;
  }

  private <T> List<T> list(char end, Supplier<T> item) {
    List<T> items = tokens.peek() == end ? List.of() : sequence(item);
    tokens.expect(end);
    return items;
  }

  private <T> List<T> sequence(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.accept(','));
    return items;
  }
}
