package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import lathe.go.lower.meta.MethodCode;
import lathe.go.lower.meta.Symbols;
import lathe.go.types.Func;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.PointerType;
import lathe.go.types.Type;
import lathe.go.types.TypeLimitException;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.FunctionFailure;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Linkage;

/** Gives the code of functions, and makes the instances and wrappers that are asked for. */
final class Functions implements MethodCode {
  private static final int MOST_INSTANCES = 100_000;

  private final Unit unit;
  private final Set<String> requested = new HashSet<>();
  private final Queue<Runnable> queue = new ArrayDeque<>();
  private int instances;

  Functions(Unit unit) {
    this.unit = unit;
  }

  /** Returns the code of a function or concrete method, with its own type arguments if any. */
  Constant.Address code(Func function, List<Type> typeArgs) {
    Symbols.Name name = unit.symbols.function(function, typeArgs);
    if (!function.isGeneric()) {
      return Constant.address(name.symbol());
    }
    if (!requested.contains(name.symbol()) && ++instances > MOST_INSTANCES) {
      throw new TypeLimitException(
          "more than " + MOST_INSTANCES + " instances of generic functions");
    }
    return request(name, () -> Declarations.instantiate(unit, name, function, typeArgs));
  }

  @Override
  public Constant.Address entry(Type receiver, Func method) {
    return entry(receiver, method, List.of());
  }

  @Override
  public Constant.Address boxedEntry(PointerType receiver, Func method) {
    Constant.Address code = entry(receiver, method);
    Symbols.Name name = unit.symbols.method(receiver, method).plus("-boxed");
    return request(name, () -> Methods.defineUnboxing(unit, name, receiver, method, code));
  }

  /** Like the other {@code entry}, with arguments for the method's own type parameters. */
  Constant.Address entry(Type receiver, Func method, List<Type> typeArgs) {
    Member member = requireNonNull(Members.lookup(receiver, method.pkg(), method.name()));
    Var declared = member.method().signature().receiver();
    if (member.embeddingPath().isEmpty() && declared != null && declared.type().equals(receiver)) {
      return code(member.method(), typeArgs);
    }
    Symbols.Name name = unit.symbols.instance(unit.symbols.method(receiver, method), typeArgs);
    return request(name, () -> Methods.defineWrapper(unit, name, receiver, member, typeArgs));
  }

  /** Arranges for a merged function to be defined, unless this or an imported package has it. */
  Constant.Address request(Symbols.Name name, Runnable definition) {
    if (requested.add(name.symbol()) && !unit.options.isImported().test(name.symbol())) {
      queue.add(definition);
    }
    return Constant.address(name.symbol());
  }

  void lowerQueued() {
    while (!queue.isEmpty()) {
      queue.remove().run();
    }
  }

  /** Returns the func value of code that takes no context. */
  Constant.Address valueOf(Constant.Address code) {
    if (code.symbol().equals("runtime.memmove")) {
      // The runtime's assembly defines this one, whose code also takes gc's registers.
      return Constant.address("runtime.memmoveValue");
    }
    String symbol = code.symbol() + "·f";
    if (!unit.module.defines(symbol)) {
      Layout layout = Layout.plain(Memory.WORD, (int) Memory.WORD);
      Function local = unit.module.functions.get(code.symbol());
      Linkage linkage =
          local != null && local.linkage == Linkage.PRIVATE ? Linkage.PRIVATE : Linkage.MERGED;
      Global value = unit.module.add(new Global(symbol, linkage, layout, true));
      value.fields.add(new Global.Field.Cell(0, code));
    }
    return Constant.address(symbol);
  }

  /** Adds a function to the module, with the instructions that {@code emit} gives it. */
  void define(Body b, Runnable emit) {
    Function function = unit.module.add(b.ir.function);
    if (unit.isRuntime()) {
      // The runtime is never preempted, which it could not tell in a copy of its code.
      function.attributes.add(Function.Attribute.NO_EXPORT_BODY);
    }
    try {
      emit.run();
      b.finish();
    } catch (TypeLimitException e) {
      throw e;
    } catch (RuntimeException e) {
      throw FunctionFailure.in(function.symbol, b.ir.location.toString(), e);
    }
  }
}
