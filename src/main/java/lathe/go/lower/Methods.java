package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;

import java.util.Collections;
import java.util.List;
import lathe.go.constant.Str;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.Instantiation;
import lathe.go.types.InterfaceType;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Selection;
import lathe.go.types.Signature;
import lathe.go.types.Substitution;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Linkage;
import lathe.ir.Op;
import lathe.ir.Scope;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Finds the receivers of methods, calls them, and makes their values and wrappers. */
final class Methods {
  /** A method, with the arguments for its own type parameters if it has any. */
  record Instance(Func method, List<Type> typeArgs) {
    Signature signature() {
      Signature declared = method.signature();
      return Substitution.of(declared.typeParams(), typeArgs).apply(declared);
    }

    Constant.Address code(Unit unit) {
      return unit.functions.code(method, typeArgs);
    }
  }

  /** A method, with the interface or the exact receiver to call it on. */
  record Target(Operand receiver, Instance instance) {}

  private Methods() {}

  /** Returns what an expression selects, or null if it is no such selector. */
  static Selection.@Nullable Kind kindOf(Body b, Expr expr) {
    Selection selection =
        withoutTypeArguments(b, expr) instanceof Expr.Selector selector
            ? b.info().selectionOf(selector)
            : null;
    return selection == null ? null : selection.kind();
  }

  /** Returns the {@code x.m} of an expression that {@link #kindOf} knows. */
  static Expr.Selector selectorOf(Body b, Expr expr) {
    return (Expr.Selector) withoutTypeArguments(b, expr);
  }

  private static Expr withoutTypeArguments(Body b, Expr expr) {
    return expr.unparen() instanceof Expr.Index index
            && index.operand() instanceof Expr.Selector selector
            && b.info().instantiationOf(selector.name()) != null
        ? selector
        : expr.unparen();
  }

  private static List<Type> typeArgsOf(Body b, Expr.Selector selector) {
    Instantiation instantiation = b.info().instantiationOf(selector.name());
    return instantiation == null
        ? List.of()
        : b.source.substitution().apply(instantiation.typeArgs());
  }

  static Target select(Body b, Expr.Selector selector) {
    Member member = requireNonNull(b.info().selectionOf(selector)).member();
    Operand operand = Expressions.operand(b, selector.operand());
    if (!b.source.substitution().isEmpty()) {
      Func method = member.method();
      member =
          requireNonNull(Members.lookup(b.typeOf(selector.operand()), method.pkg(), method.name()));
    }
    b.at(selector.name());
    return new Target(
        follow(b, operand, member), new Instance(member.method(), typeArgsOf(b, selector)));
  }

  /** Returns the receiver that a method takes from the operand that it was looked up in. */
  private static Operand follow(Body b, Operand operand, Member member) {
    Operand current = operand;
    for (int index : member.embeddingPath()) {
      if (current.type().underlying() instanceof PointerType) {
        current = Places.dereference(b, current);
      }
      current = Memory.field(b, current, index);
    }
    boolean isPointer = current.type().underlying() instanceof PointerType;
    if (member.method().hasPointerReceiver() && !isPointer) {
      current = Operand.of(new PointerType(current.type()), Memory.addressOf(b, current));
    } else if (!member.method().hasPointerReceiver() && isPointer) {
      current = Places.dereference(b, current);
    }
    return Memory.fetch(b, current);
  }

  /** Returns the code of a method, or null if an interface decides. */
  static Constant.@Nullable Address staticCode(Body b, Target target) {
    return Types.isInterface(target.receiver.type()) ? null : target.instance.code(b.unit);
  }

  /** Calls a method with the receiver and the arguments. */
  static List<Operand> call(Body b, Instance instance, List<Operand> operands) {
    Operand receiver = operands.getFirst();
    if (!(receiver.type().underlying() instanceof InterfaceType type)) {
      return Calls.invoke(b, instance.signature(), instance.code(b.unit), null, operands);
    }
    int index = Collections.binarySearch(type.methods(), instance.method, Symbol.METHOD_ORDER);
    Operand data = Operand.of(BasicType.UNSAFE_POINTER, receiver.part(1));
    return Calls.invoke(
        b,
        type.methods().get(index).signature(),
        Interfaces.method(b, receiver, index),
        null,
        Calls.prepend(data, operands.subList(1, operands.size())));
  }

  /** Returns the code of a method expression. */
  static Constant.Address expression(Body b, Expr.Selector selector) {
    Selection selection = requireNonNull(b.info().selectionOf(selector));
    Unit unit = b.unit;
    Type receiver = b.concrete(selection.receiver());
    Func selected = selection.member().method();
    Func method =
        requireNonNull(Members.lookup(receiver, selected.pkg(), selected.name())).method();
    Constant.Address code = unit.functions.entry(receiver, selected, typeArgsOf(b, selector));
    if (!MethodReflection.isFinder(unit, method)) {
      return code;
    }
    // The expression may be static data, where only more code can carry the mark.
    Symbols.Name name = unit.symbols.method(receiver, method).plus("-marked");
    return unit.functions.request(name, () -> defineMarked(unit, name, receiver, method, code));
  }

  private static void defineMarked(
      Unit unit, Symbols.Name name, Type receiver, Func method, Constant code) {
    Signature signature = method.signature();
    Body b = wrapper(unit, name, unit.shapes.signature(signature, receiver));
    unit.functions.define(
        b,
        () -> {
          List<Operand> all = Frames.incoming(b, signature.withLeadingParam(receiver).paramTypes());
          MethodReflection.mark(b, method, List.of());
          Frames.give(b, Calls.invoke(b, signature, code, null, all));
        });
  }

  /** Evaluates a method value, which holds a copy of its receiver. */
  static Operand boundValue(Body b, Expr.Selector selector) {
    Target target = select(b, selector);
    Type receiver = target.receiver.type();
    if (Types.isInterface(receiver)) {
      b.nonNil(target.receiver.scalar());
    }
    MethodReflection.mark(b, target.instance.method, List.of());
    Unit unit = b.unit;
    Instance instance = target.instance;
    Symbols.Name name =
        unit.symbols
            .instance(unit.symbols.method(receiver, instance.method), instance.typeArgs)
            .plus("-fm");
    Constant.Address code =
        unit.functions.request(name, () -> defineBound(unit, name, receiver, instance));
    return Operand.of(b.typeOf(selector), Closures.bind(b, code, List.of(target.receiver)));
  }

  private static void defineBound(Unit unit, Symbols.Name name, Type receiver, Instance instance) {
    Signature signature = instance.signature();
    Body b = wrapper(unit, name, unit.shapes.signature(signature, null).withContext(true));
    unit.functions.define(
        b,
        () -> {
          Operand bound = Closures.captured(b, List.of(receiver)).getFirst();
          List<Operand> arguments = Frames.incoming(b, signature.paramTypes());
          Frames.give(b, call(b, instance, Calls.prepend(bound, arguments)));
        });
  }

  /** Defines the code that takes one kind of receiver to a method that is declared with another. */
  static void defineWrapper(
      Unit unit, Symbols.Name name, Type receiver, Member member, List<Type> typeArgs) {
    Instance instance = new Instance(member.method(), typeArgs);
    Signature signature = instance.signature();
    Body b = wrapper(unit, name, unit.shapes.signature(signature, receiver));
    unit.functions.define(
        b,
        () -> {
          List<Operand> all = Frames.incoming(b, signature.withLeadingParam(receiver).paramTypes());
          if (member.embeddingPath().isEmpty() && receiver instanceof PointerType(NamedType base)) {
            requireReceiver(b, all.getFirst(), base, member.method());
          }
          all.set(0, follow(b, all.getFirst(), member));
          Frames.give(b, call(b, instance, all));
        });
  }

  static void defineUnboxing(
      Unit unit, Symbols.Name name, Type receiver, Func method, Constant code) {
    Signature signature = method.signature();
    Type box = new PointerType(receiver);
    Body b = wrapper(unit, name, unit.shapes.signature(signature, box));
    unit.functions.define(
        b,
        () -> {
          List<Operand> all = Frames.incoming(b, signature.withLeadingParam(box).paramTypes());
          all.set(0, Memory.load(b, receiver, all.getFirst().scalar()));
          Frames.give(b, Calls.invoke(b, signature, code, null, all));
        });
  }

  private static void requireReceiver(Body b, Operand pointer, NamedType base, Func method) {
    b.when(
        b.ir.compare(Op.Compare.EQ, pointer.scalar(), NULL),
        () -> {
          String shown = b.unit.symbols.method(base, method).shown();
          String type = base.name() + (base.isInstance() ? "[...]" : "");
          String message = "value method " + shown + " called using nil *" + type + " pointer";
          Operand text = ConstantValues.string(Str.of(message).latin1());
          b.runtime("panicwrap", text.part(0), text.part(1));
          b.ir.unreachable();
        });
  }

  private static Body wrapper(Unit unit, Symbols.Name name, lathe.ir.Signature signature) {
    Scope scope = unit.scope(name.shown(), Position.NONE, true);
    return Body.synthetic(unit, new Function(name.symbol(), signature, scope, Linkage.MERGED));
  }
}
