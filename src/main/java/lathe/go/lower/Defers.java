package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.Selection;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * The deferred calls of one function, and go statements, which delay a call in the same way.
 *
 * <p>The function links a frame into its goroutine's list, and pushes a record on the frame for
 * each defer statement. The runtime looks at them only during a panic; an ordinary return pops the
 * records itself, with direct calls if no statement can run twice.
 */
final class Defers {
  private static final long WORD = Memory.WORD;
  private static final long FRAME_TOP = WORD;
  private static final long FRAME_RESUME = 2 * WORD;
  private static final Layout FRAME = new Layout(5 * WORD, 8, List.of(new Layout.Run(0, 2, WORD)));
  private static final long RECORD_FUNCTION = WORD;
  private static final Layout RECORD = Layout.pointerWords(2);
  private static final Signature THUNK = Signature.of(List.of(), List.of(), false);

  /** Returns get their own copies, and so their own lines, until this many calls are emitted. */
  private static final int MOST_COPIED_CALLS = 12;

  /**
   * A defer statement that runs at most once.
   *
   * @param function holds the record's func value again, where the optimiser can follow it
   */
  private record Site(Value record, Value function, Constant.@Nullable Address code) {}

  private final Body owner;
  private final Captures.Level level;
  private final Value frame;
  private final Instruction resumable;
  private final List<Site> sites = new ArrayList<>();
  private int copiedCalls;
  private @Nullable Block sharedExit;

  /** Links the frame. The result variables have been declared. */
  static Defers enter(Body b, Captures.Level level) {
    return new Defers(b, level);
  }

  private Defers(Body b, Captures.Level level) {
    owner = b;
    this.level = level;
    frame = b.frameSlot(FRAME);
    b.variables.declare(Captures.DEFER_FRAME, Operand.of(BasicType.UNSAFE_POINTER, frame));
    List<Supplier<Value>> pointers =
        Frames.resultPointers(b).stream().map(p -> save(b, p)).toList();
    List<Supplier<Value>> results = new ArrayList<>();
    for (Var result : b.enclosing.results) {
      results.add(save(b, b.variables.place(result).address()));
    }
    b.ir.store(b.ir.offset(frame, FRAME_TOP), NULL);
    Value list = frames(b);
    b.ir.store(frame, b.ir.load(I64, list));
    b.ir.effect(new Op.Store(true), list, frame);
    Register resumed = b.ir.value(new Op.Resumable(), I1, b.ir.offset(frame, FRAME_RESUME));
    resumable = requireNonNull(resumed.definition());
    Block recovered = b.ir.newBlock();
    Block start = b.ir.newBlock();
    b.ir.branch(resumed, recovered, start, Op.Expectation.FALSE);
    b.ir.moveTo(recovered);
    runAll(b, frame);
    unlink(b, frame);
    List<Operand> values = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      Type type = b.variables.typeOf(b.enclosing.results.get(i));
      values.add(new Operand.Stored(type, results.get(i).get(), false));
    }
    Frames.give(b, values, pointers.stream().map(Supplier::get).toList());
    b.ir.moveTo(start);
  }

  /** Keeps an address, and what lies there, where it survives a recovery. */
  private static Supplier<Value> save(Body b, Value address) {
    if (address instanceof Register register
        && register.definition() != null
        && register.definition().op instanceof Op.Slot) {
      b.ir.effect(Op.Hint.EXPOSE, address);
      return () -> address;
    }
    Value cell = b.frameSlot(Layout.pointerWords(1));
    b.ir.effect(Op.Hint.EXPOSE, cell);
    b.ir.store(cell, address);
    return () -> b.ir.load(PTR, cell);
  }

  /** Returns the address of the goroutine's list of frames. */
  private static Value frames(Body b) {
    return b.ir.value(new Op.ThreadLoad(), PTR, word(0));
  }

  private static void unlink(Body b, Value frame) {
    b.ir.store(frames(b), b.ir.load(I64, frame));
  }

  /** Lowers a defer statement of the function, or of a loop body within it. */
  void push(Body b, Stmt.Defer statement) {
    Thunk thunk = delay(b, statement.call(), Enclosing.Nested.DEFER_WRAPPER);
    b.at(statement);
    Value record;
    if (level.repeats(statement)) {
      record = b.ir.value(new Op.Alloc(RECORD, false), PTR, word(1), NULL);
      b.ir.effect(Op.Hint.ESCAPE, record);
    } else {
      record = b.frameSlot(RECORD);
      Value function = b.frameSlot(Layout.pointerWords(1));
      b.ir.store(function, thunk.value);
      sites.add(new Site(record, function, thunk.code));
    }
    Value top =
        b.ir.offset(Memory.fetch(b, b.variables.place(Captures.DEFER_FRAME)).scalar(), FRAME_TOP);
    b.ir.store(record, b.ir.load(PTR, top));
    b.ir.store(b.ir.offset(record, RECORD_FUNCTION), thunk.value);
    b.ir.store(top, record);
    resumable.operands = Arrays.copyOf(resumable.operands, resumable.operands.length + 1);
    resumable.operands[resumable.operands.length - 1] = thunk.code == null ? NULL : thunk.code;
  }

  /** Runs the deferred calls and returns. */
  void leave() {
    if (copiedCalls < MOST_COPIED_CALLS) {
      copiedCalls += level.defersRepeatedly() ? 1 : sites.size();
      runAndReturn();
      return;
    }
    if (sharedExit == null) {
      sharedExit = owner.ir.newBlock();
    }
    owner.ir.jump(sharedExit);
  }

  void finish() {
    if (sharedExit != null) {
      owner.ir.moveTo(sharedExit);
      runAndReturn();
    }
  }

  private void runAndReturn() {
    Body b = owner;
    if (level.defersRepeatedly()) {
      runAll(b, frame);
    } else {
      // Without a loop, a statement further on in the source cannot have run yet.
      Value top = b.ir.offset(frame, FRAME_TOP);
      for (Site site : sites.reversed()) {
        Value pending = b.ir.compare(Op.Compare.EQ, b.ir.load(PTR, top), site.record);
        b.when(pending, () -> popAndCall(b, top, site));
      }
    }
    unlink(b, frame);
    Frames.giveVariables(b);
  }

  private static void runAll(Body b, Value frame) {
    Block head = b.ir.newBlock();
    b.ir.jump(head);
    b.ir.moveTo(head);
    Value top = b.ir.offset(frame, FRAME_TOP);
    Value record = b.ir.load(PTR, top);
    b.when(
        b.ir.compare(Op.Compare.NE, record, NULL),
        () -> {
          popAndCall(b, top, new Site(record, b.ir.offset(record, RECORD_FUNCTION), null));
          b.ir.jump(head);
        });
  }

  private static void popAndCall(Body b, Value top, Site site) {
    b.ir.store(top, b.ir.load(PTR, site.record));
    Value function = b.ir.load(PTR, site.function);
    if (site.code == null) {
      Calls.callValue(b, Operand.of(THUNK, function), List.of());
    } else {
      Calls.invoke(b, THUNK, site.code, function, List.of());
    }
  }

  static void go(Body b, Stmt.Go statement) {
    Value function = delay(b, statement.call(), Enclosing.Nested.GO_WRAPPER).value;
    b.at(statement);
    b.ir.effect(Op.Hint.ESCAPE, function);
    b.runtime("newproc", function);
  }

  /** A value of type {@code func()}, with its code if that is known. */
  private record Thunk(Value value, Constant.@Nullable Address code) {}

  /** Evaluates the operands of a call, and returns the function that carries it out. */
  private static Thunk delay(Body b, Expr expr, Enclosing.Nested kind) {
    Expr.Call call = (Expr.Call) expr.unparen();
    Builtin.Kind builtin = Builtins.kindOf(b, call);
    boolean onReceiver = Methods.kindOf(b, call.function()) == Selection.Kind.METHOD_VALUE;
    if (builtin == null && !onReceiver && b.typeOf(call.function()).underlying().equals(THUNK)) {
      if (call.function().unparen() instanceof Expr.FuncLit literal) {
        Closures.Closure closure = Closures.lower(b, literal);
        return new Thunk(closure.value(), closure.code());
      }
      Callee callee = Callee.ofDeclared(b.unit, b.source, call.function());
      Value function = Expressions.evaluate(b, call.function()).scalar();
      return new Thunk(function, callee == null ? null : callee.code());
    }
    if (builtin == Builtin.Kind.RECOVER) {
      Builtins.noteRecover(b);
    }
    Invocation invocation = Calls.prepare(b, call);
    if (onReceiver && invocation.code() == null) {
      b.at(call);
      b.nonNil(invocation.operands().getFirst().scalar());
    }
    Closures.Closure wrapper =
        Closures.holding(
            b,
            kind,
            call.position(),
            THUNK,
            invocation.operands(),
            (inner, operands) -> {
              invocation.action().perform(inner, operands);
              inner.ir.returnValues(List.of());
            });
    return new Thunk(wrapper.value(), wrapper.code());
  }
}
