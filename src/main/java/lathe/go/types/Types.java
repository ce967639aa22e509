package lathe.go.types;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Predicates on types. Those on basic types hold for a type parameter if they do for its terms. */
public final class Types {
  private Types() {}

  /** Tests the underlying type or, for a type parameter, those of its terms, if there are any. */
  public static boolean all(Type type, Predicate<Type> test) {
    if (!(type instanceof TypeParam param)) {
      return test.test(type.underlying());
    }
    List<Term> terms = param.typeSet().terms();
    for (Term term : terms) {
      if (!test.test(term.type().underlying())) {
        return false;
      }
    }
    return !terms.isEmpty();
  }

  /** Tells whether the type, or each term of a type parameter, is a basic type that passes. */
  public static boolean allBasic(Type type, Predicate<BasicType> test) {
    if (type instanceof TypeParam) {
      return all(type, t -> t instanceof BasicType basic && test.test(basic));
    }
    return type.underlying() instanceof BasicType basic && test.test(basic);
  }

  public static boolean isBoolean(Type type) {
    return allBasic(type, BasicType::isBoolean);
  }

  public static boolean isInteger(Type type) {
    return allBasic(type, BasicType::isInteger);
  }

  public static boolean isUnsigned(Type type) {
    return allBasic(type, BasicType::isUnsigned);
  }

  public static boolean isFloat(Type type) {
    return allBasic(type, BasicType::isFloat);
  }

  public static boolean isComplex(Type type) {
    return allBasic(type, BasicType::isComplex);
  }

  public static boolean isNumeric(Type type) {
    return allBasic(type, BasicType::isNumeric);
  }

  public static boolean isString(Type type) {
    return allBasic(type, BasicType::isString);
  }

  public static boolean isUntyped(Type type) {
    return type instanceof BasicType basic && basic.isUntyped();
  }

  /** Tells whether the type is an interface; a type parameter is not. */
  public static boolean isInterface(Type type) {
    return type.underlying() instanceof InterfaceType;
  }

  /** Tells whether the type is predeclared, defined or a type parameter. */
  public static boolean hasName(Type type) {
    return type instanceof BasicType || type instanceof NamedType || type instanceof TypeParam;
  }

  /** Tells whether {@code nil} is a value of the type. */
  public static boolean hasNil(Type type) {
    return all(
        type,
        t ->
            switch (t) {
              case PointerType _, SliceType _, MapType _, ChanType _, Signature _ -> true;
              case InterfaceType _ -> true;
              default -> t == BasicType.UNSAFE_POINTER;
            });
  }

  /** Returns the default type of an untyped value, and any other type as it is. */
  public static Type defaultType(Type type) {
    return type instanceof BasicType basic ? basic.defaultType() : type;
  }

  /** Returns {@code T} for the unnamed pointer type {@code *T}, and any other type as it is. */
  public static Type withoutPointer(Type type) {
    return type instanceof PointerType pointer ? pointer.element() : type;
  }

  /**
   * Returns the underlying type or, for a type parameter, the one that all its terms share, if any.
   * Of channels that differ in direction only, it is the restricted one.
   */
  public static @Nullable Type coreType(Type type) {
    if (!(type instanceof TypeParam param)) {
      return type.underlying();
    }
    Type core = null;
    for (Term term : param.typeSet().terms()) {
      Type next = term.type().underlying();
      if (core == null || narrows(next, core)) {
        core = next;
      } else if (!core.equals(next) && !narrows(core, next)) {
        return null;
      }
    }
    return core;
  }

  private static boolean narrows(Type narrow, Type wide) {
    return narrow instanceof ChanType a
        && wide instanceof ChanType b
        && b.direction() == ChanType.Direction.BOTH
        && a.element().equals(b.element());
  }

  /** Tells whether {@code ==} applies to values of the type. */
  public static boolean isComparable(Type type) {
    return comparable(type, true, null);
  }

  /** Tells whether {@code ==} applies to values of the type and cannot panic. */
  public static boolean isStrictlyComparable(Type type) {
    return comparable(type, false, null);
  }

  private static boolean comparable(Type type, boolean mayPanic, @Nullable Set<Type> visited) {
    Type underlying = type.underlying();
    if (underlying instanceof BasicType) {
      return underlying != BasicType.UNTYPED_NIL;
    } else if (underlying instanceof PointerType || underlying instanceof ChanType) {
      return true;
    } else if (underlying instanceof InterfaceType && mayPanic) {
      return true;
    }
    Set<Type> seen = visited != null ? visited : Collections.newSetFromMap(new IdentityHashMap<>());
    if (!seen.add(underlying)) {
      return true;
    }
    return switch (underlying) {
      case ArrayType array -> comparable(array.element(), mayPanic, seen);
      case StructType struct ->
          struct.fields().stream().allMatch(field -> comparable(field.type(), mayPanic, seen));
      case InterfaceType _, TypeParam _ -> {
        TypeSet set =
            underlying instanceof TypeParam param ? param.typeSet() : TypeSet.ofElement(underlying);
        yield set.isRestricted()
            ? !set.isEmpty()
                && set.terms().stream().allMatch(term -> comparable(term.type(), false, seen))
            : set.embedsComparable();
      }
      default -> false;
    };
  }

  /** Returns the types that a type is directly built from; of a named type, its arguments. */
  public static List<Type> components(Type type) {
    return switch (type) {
      case BasicType _, TypeParam _ -> List.of();
      case PointerType pointer -> List.of(pointer.element());
      case SliceType slice -> List.of(slice.element());
      case ArrayType array -> List.of(array.element());
      case ChanType channel -> List.of(channel.element());
      case MapType map -> List.of(map.key(), map.element());
      case StructType struct -> struct.fields().stream().map(Var::type).toList();
      case Signature signature -> join(signature.paramTypes(), signature.resultTypes());
      case InterfaceType literal ->
          join(literal.declaredMethods().stream().map(Func::type).toList(), literal.embedded());
      case Tuple tuple -> tuple.types();
      case Union union -> union.terms().stream().map(Term::type).toList();
      case NamedType named -> join(named.enclosingTypeArgs(), named.typeArgs());
    };
  }

  private static List<Type> join(List<Type> first, List<Type> second) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.isEmpty() ? second : first;
    }
    List<Type> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  /** Tells whether the type, or one that it is built from at any depth, passes a test. */
  public static boolean mentions(Type type, Predicate<Type> test) {
    if (type instanceof BasicType || type instanceof TypeParam) {
      return test.test(type);
    }
    return mentions(type, test, Collections.newSetFromMap(new IdentityHashMap<>(4)));
  }

  private static boolean mentions(Type type, Predicate<Type> test, Set<Type> seen) {
    if (!seen.add(type)) {
      return false;
    }
    if (test.test(type)) {
      return true;
    }
    for (Type component : components(type)) {
      if (mentions(component, test, seen)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the type depends on some type parameter. */
  public static boolean isParameterized(Type type) {
    return mentions(type, TypeParam.class::isInstance);
  }
}
