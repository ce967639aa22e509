package lathe.go.lower;

import java.util.List;
import java.util.Set;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.types.Func;
import lathe.go.types.NamedType;
import lathe.go.types.Type;

/**
 * Marks the code that gets methods through reflection, so that the linker keeps those methods while
 * it keeps that code. See {@link lathe.go.lower.meta.MethodTables}.
 */
final class MethodReflection {
  private static final String REFLECT = "reflect";
  private static final String BY_NAME = "MethodByName";
  private static final Set<String> FINDERS = Set.of("Method", BY_NAME, "Methods");

  private MethodReflection() {}

  /** Tells whether a method may be one of reflect's that find methods, under whatever interface. */
  static boolean isFinder(Unit unit, Func method) {
    // Their own code is reachable in any program with a reflect.Type, and only calls count.
    if (!FINDERS.contains(method.name()) || unit.checked.pkg().path().equals(REFLECT)) {
      return false;
    }
    List<Type> results = method.signature().resultTypes();
    return method.signature().typeParams().isEmpty()
        && !results.isEmpty()
        && isOfReflect(results.getFirst());
  }

  private static boolean isOfReflect(Type type) {
    return type instanceof NamedType named
        && (REFLECT.equals(named.symbol().packagePath())
            || named.typeArgs().stream().anyMatch(MethodReflection::isOfReflect));
  }

  /** Marks a use of a method, if it is a finder. The arguments are empty unless it is called. */
  static void mark(Body b, Func method, List<Expr> arguments) {
    if (!isFinder(b.unit, method)) {
      return;
    }
    String name = null;
    if (method.name().equals(BY_NAME)
        && arguments.size() == 1
        && b.info().constantOf(arguments.getFirst()) instanceof Str text
        && text.length() > 0
        && !FINDERS.contains(text.latin1())) {
      name = text.latin1();
    }
    b.runtime("keepMethods", b.unit.descriptors.reflectionMarker(name));
  }
}
