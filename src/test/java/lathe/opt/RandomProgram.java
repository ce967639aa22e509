package lathe.opt;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scope;
import lathe.ir.Signature;
import lathe.ir.Value;

/**
 * Makes a program, shaped as a front end would, that links nodes through variables, calls and
 * closures. No pointer is null, and every loop and call burns fuel, so that it ends.
 */
final class RandomProgram {
  private static final int FUNCTIONS = 5;
  private static final Layout WORD = Layout.pointerWords(1);

  /** Two pointers to nodes, and a number. */
  private static final Layout NODE = new Layout(24, 8, List.of(new Layout.Run(0, 2, 8)));

  private static final long NUMBER = 16;
  private static final Constant ROOT = Constant.address("root");
  private static final Constant FUEL = Constant.address("fuel");

  /** Every function takes two nodes and a callback, and gives a node. */
  private static final Signature PLAIN = Signature.of(List.of(PTR, PTR, PTR), List.of(PTR));

  private final Module module = new Module("random");
  private final SplittableRandom random;

  /** Kinds of statement to do without: with all of them at once, nearly every node escapes. */
  private final BitSet omitted;

  private RandomProgram(long seed) {
    random = new SplittableRandom(seed);
    long half = random.nextLong();
    omitted = BitSet.valueOf(new long[] {half | random.nextLong()});
    omitted.clear(14);
  }

  static Module of(long seed) {
    return new RandomProgram(seed).module();
  }

  private Module module() {
    global("root", NODE, false, ROOT, ROOT);
    global("fuel", Layout.plain(8, 8), false, word(0));
    for (int i = 0; i < FUNCTIONS; i++) {
      global("value" + i, Layout.plain(8, 8), true, Constant.address("f" + i));
      new Body(function("f" + i, PLAIN, Linkage.EXPORTED)).define(0, 3);
    }
    Builder main =
        new Builder(function("main", Signature.of(List.of(), List.of()), Linkage.EXPORTED));
    for (int i = 0; i < FUNCTIONS; i++) {
      main.store(FUEL, word(40));
      List<Value> arguments = List.of(ROOT, ROOT, Constant.address("value0"));
      Value node =
          main.call(new Op.Call(PLAIN, false), Constant.address("f" + i), arguments).getFirst();
      main.callBorrowing("print", List.of(), main.load(I64, main.offset(node, NUMBER)));
    }
    main.returnValues(List.of());
    return module;
  }

  private void global(String symbol, Layout layout, boolean readOnly, Constant... words) {
    Global global = module.add(new Global(symbol, Linkage.EXPORTED, layout, readOnly));
    for (int i = 0; i < words.length; i++) {
      global.fields.add(new Global.Field.Cell(8L * i, words[i]));
    }
  }

  private Function function(String symbol, Signature signature, Linkage linkage) {
    Function function =
        new Function(symbol, signature, new Scope(symbol, "random", 1, false), linkage);
    if (random.nextInt(3) == 0) {
      function.attributes.add(Function.Attribute.NO_INLINE);
    }
    return module.add(function);
  }

  private final class Body {
    private final Builder ir;

    /** The addresses of the variables in scope, which hold nodes. */
    private final List<Value> variables = new ArrayList<>();

    private final List<Value> callbacks = new ArrayList<>();

    Body(Function function) {
      ir = new Builder(function);
    }

    void define(int captures, int depth) {
      List<Register> parameters = ir.function.entry().parameters;
      for (int i = 1; i <= captures; i++) {
        variables.add(ir.load(PTR, ir.offset(parameters.getLast(), 8L * i)));
      }
      declare(parameters.get(0));
      declare(parameters.get(1));
      callbacks.add(parameters.get(2));
      when(burn(), () -> statements(depth));
      ir.returnValues(List.of(random.nextInt(4) == 0 ? node() : ROOT));
    }

    private Value burn() {
      Value left = ir.load(I64, FUEL);
      ir.store(FUEL, ir.binary(Op.Binary.ADD, left, word(-1)));
      return ir.compare(Op.Compare.SLT, word(0), left);
    }

    private Value coin() {
      Value bit = ir.binary(Op.Binary.AND, ir.load(I64, FUEL), word(1 + random.nextInt(3)));
      return random.nextInt(8) == 0
          ? Constant.of(random.nextBoolean())
          : ir.compare(Op.Compare.NE, bit, word(0));
    }

    private void declare(Value value) {
      variables.add(ir.value(new Op.Alloc(WORD, true), PTR, word(1), NULL));
      ir.store(variables.getLast(), value);
    }

    private Value pick(List<Value> values) {
      return values.get(random.nextInt(values.size()));
    }

    private Value node() {
      Value node = ir.load(PTR, pick(variables));
      while (random.nextInt(4) == 0) {
        node = ir.load(PTR, field(node));
      }
      return node;
    }

    private Value field(Value node) {
      return ir.offset(node, 8L * random.nextInt(2));
    }

    private void statements(int depth) {
      int variableCount = variables.size();
      int callbackCount = callbacks.size();
      for (int left = 1 + random.nextInt(5); left > 0; left--) {
        statement(depth - 1);
      }
      variables.subList(variableCount, variables.size()).clear();
      callbacks.subList(callbackCount, callbacks.size()).clear();
    }

    private void statement(int depth) {
      int kind = random.nextInt(depth > 0 ? 18 : 12);
      switch (omitted.get(kind) ? 3 + 3 * random.nextInt(2) : kind) {
        case 0, 1, 2 -> declare(newNode());
        case 3 -> ir.store(pick(variables), random.nextBoolean() ? node() : newNode());
        case 4 -> ir.store(field(random.nextInt(8) == 0 ? ROOT : node()), node());
        case 5 -> ir.effect(new Op.Copy(NODE), node(), node(), word(1));
        case 6, 7 -> ir.callBorrowing("print", List.of(), ir.load(I64, ir.offset(node(), NUMBER)));
        case 8 -> ir.store(ir.offset(node(), NUMBER), ir.load(I64, FUEL));
        case 9, 10 -> call(PLAIN, Constant.address("f" + random.nextInt(FUNCTIONS)), List.of());
        case 11 -> callBack(pick(callbacks));
        case 12, 13 -> when(coin(), () -> statements(depth));
        case 14, 15 -> loop(depth);
        default -> closure(depth);
      }
    }

    private Value newNode() {
      Value next = node();
      Value count = random.nextInt(8) == 0 ? ir.select(coin(), word(1), word(100)) : word(1);
      Block done = ir.newBlock(PTR);
      if (random.nextInt(4) == 0) {
        Value buffer =
            random.nextBoolean()
                ? ir.value(new Op.Scratch(NODE), PTR)
                : ir.value(new Op.Spare(NODE), PTR, coin());
        when(ir.compare(Op.Compare.NE, buffer, NULL), () -> ir.jump(done, buffer));
      }
      ir.jump(done, ir.value(new Op.Alloc(NODE, true), PTR, count, NULL));
      ir.moveTo(done);
      Value node = done.parameters.getFirst();
      ir.store(node, next);
      ir.store(ir.offset(node, 8), ROOT);
      ir.store(ir.offset(node, NUMBER), ir.load(I64, FUEL));
      return node;
    }

    private void callBack(Value callback) {
      call(PLAIN.withContext(true), ir.load(PTR, callback), List.of(callback));
    }

    private void call(Signature signature, Value code, List<Value> context) {
      Value callback =
          random.nextInt(4) == 0
              ? Constant.address("value" + random.nextInt(FUNCTIONS))
              : pick(callbacks);
      List<Value> arguments = new ArrayList<>(List.of(node(), node(), callback));
      arguments.addAll(context);
      declare(ir.call(new Op.Call(signature, false), code, arguments).getFirst());
    }

    private void when(Value condition, Runnable then) {
      Block inside = ir.newBlock();
      Block after = ir.newBlock();
      ir.branch(condition, inside, after);
      ir.moveTo(inside);
      then.run();
      ir.jump(after);
      ir.moveTo(after);
    }

    /** Some loops are also entered in the middle. */
    private void loop(int depth) {
      Block head = ir.newBlock();
      Block middle = ir.newBlock();
      Block after = ir.newBlock();
      ir.branch(random.nextInt(4) == 0 ? coin() : Constant.TRUE, head, middle);
      ir.moveTo(head);
      statements(depth);
      ir.jump(middle);
      ir.moveTo(middle);
      statements(depth);
      ir.branch(ir.binary(Op.Binary.AND, burn(), coin()), head, after);
      ir.moveTo(after);
    }

    private void closure(int depth) {
      String symbol = "closure" + module.functions.size();
      int captures = 1 + random.nextInt(3);
      new Body(function(symbol, PLAIN.withContext(true), Linkage.PRIVATE)).define(captures, depth);
      Value context =
          ir.value(new Op.Alloc(Layout.pointerWords(captures + 1L), false), PTR, word(1), NULL);
      ir.store(context, Constant.address(symbol));
      for (int i = 1; i <= captures; i++) {
        ir.store(ir.offset(context, 8L * i), pick(variables));
      }
      ir.effect(Op.Hint.BIND, context, Constant.address(symbol));
      callbacks.add(context);
      if (random.nextBoolean()) {
        callBack(context);
      }
    }
  }
}
