package lathe.go.types;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds fields and methods through embedding, by the rules for selectors and method sets. */
public final class Members {
  /** A type to search, reached through embedded fields; repeated if there are several ways. */
  private record Candidate(Type type, List<Integer> path, boolean indirect, boolean repeated) {
    List<Integer> pathTo(int index) {
      if (path.isEmpty()) {
        return List.of(index);
      }
      List<Integer> longer = new ArrayList<>(path);
      longer.add(index);
      return longer;
    }

    Candidate asRepeated() {
      return new Candidate(type, path, indirect, true);
    }
  }

  private Members() {}

  /**
   * Returns what {@code x.name} denotes in package {@code from} for an {@code x} of the type, or
   * null if it is missing or ambiguous. A method may still {@link Member#needsAddress}.
   */
  public static @Nullable Member lookup(Type type, @Nullable GoPackage from, String name) {
    List<Member> found = shallowest(type, from, name);
    return found.size() == 1 ? found.getFirst() : null;
  }

  /** Tells whether several members of that name are at the shallowest depth. */
  public static boolean isAmbiguous(Type type, @Nullable GoPackage from, String name) {
    return shallowest(type, from, name).size() > 1;
  }

  private static List<Member> shallowest(Type type, @Nullable GoPackage from, String name) {
    if (type instanceof NamedType && type.underlying() instanceof PointerType pointer) {
      // A defined pointer type has the fields of its base type, but no methods.
      return shallowest(pointer, from, name).stream()
          .filter(member -> member.symbol() instanceof Var)
          .toList();
    }
    List<Candidate> level = name.equals("_") ? List.of() : start(type);
    List<Member> found = new ArrayList<>(1);
    Set<Type> seen = new HashSet<>();
    while (!level.isEmpty()) {
      for (Candidate candidate : level) {
        Member member = declaredIn(candidate, from, name);
        if (member != null) {
          found.add(member);
          if (candidate.repeated()) {
            found.add(member);
          }
        }
      }
      level = found.isEmpty() ? nextLevel(level, seen) : List.of();
    }
    return found;
  }

  private static List<Candidate> start(Type type) {
    Type base = Types.withoutPointer(type);
    boolean indirect = type instanceof PointerType;
    if (indirect && (base instanceof TypeParam || Types.isInterface(base))) {
      return List.of();
    }
    return List.of(new Candidate(base, List.of(), indirect, false));
  }

  private static @Nullable Member declaredIn(
      Candidate candidate, @Nullable GoPackage from, String name) {
    if (candidate.type() instanceof NamedType named) {
      int index = named.indexOfMethod(from, name);
      if (index >= 0) {
        return new Member(
            named.methods().get(index), candidate.pathTo(index), candidate.indirect());
      }
    }
    if (candidate.type().underlying() instanceof StructType struct) {
      int index = struct.indexOf(from, name);
      return index < 0
          ? null
          : new Member(struct.field(index), candidate.pathTo(index), candidate.indirect());
    }
    TypeSet set = abstractMethods(candidate.type());
    int index = set.indexOf(from, name);
    return index < 0
        ? null
        : new Member(set.methods().get(index), candidate.pathTo(index), candidate.indirect());
  }

  private static TypeSet abstractMethods(Type type) {
    return switch (type.underlying()) {
      case InterfaceType literal -> literal.typeSet();
      case TypeParam param -> param.typeSet();
      default -> TypeSet.ALL;
    };
  }

  /** Returns the types embedded in those of a level, but for the ones met at a lesser depth. */
  private static List<Candidate> nextLevel(List<Candidate> level, Set<Type> seen) {
    level.forEach(candidate -> seen.add(candidate.type()));
    Map<Type, Candidate> next = new LinkedHashMap<>();
    for (Candidate outer : level) {
      if (outer.type().underlying() instanceof StructType struct) {
        for (int i : struct.embeddedIndices()) {
          Var field = struct.field(i);
          Type base = Types.withoutPointer(field.type());
          if (!seen.contains(base) && !isHiddenInstance(base, seen)) {
            boolean indirect = outer.indirect() || field.type() instanceof PointerType;
            Candidate inner = new Candidate(base, outer.pathTo(i), indirect, outer.repeated());
            next.merge(base, inner, (first, _) -> first.asRepeated());
          }
        }
      }
    }
    return List.copyOf(next.values());
  }

  /** Another instance of a generic type searched before has only members that are hidden. */
  private static boolean isHiddenInstance(Type type, Set<Type> seen) {
    return type instanceof NamedType named
        && named.isInstance()
        && seen.stream()
            .anyMatch(
                old -> old instanceof NamedType other && other.origin().equals(named.origin()));
  }

  /** Returns the fields and methods declared in a type or in what it embeds, hidden ones too. */
  public static List<Symbol> reachable(Type type) {
    List<Symbol> symbols = new ArrayList<>();
    Set<Type> seen = new HashSet<>();
    for (List<Candidate> level = start(type); !level.isEmpty(); level = nextLevel(level, seen)) {
      for (Candidate candidate : level) {
        if (candidate.type() instanceof NamedType named) {
          symbols.addAll(named.methods());
        }
        if (candidate.type().underlying() instanceof StructType struct) {
          symbols.addAll(struct.fields());
        }
        symbols.addAll(abstractMethods(candidate.type()).methods());
      }
    }
    return symbols;
  }

  /** Returns the method set, promoted methods included, in {@link Symbol#METHOD_ORDER}. */
  public static List<Member> methodSet(Type type) {
    Set<Symbol> names = new TreeSet<>(Symbol.METHOD_ORDER);
    reachable(type).stream().filter(Func.class::isInstance).forEach(names::add);
    List<Member> methods = new ArrayList<>();
    for (Symbol name : names) {
      Member member = method(type, name);
      if (member != null) {
        methods.add(member);
      }
    }
    return methods;
  }

  /** Returns the method of the type's method set that has the same name as another, if any. */
  public static @Nullable Member method(Type type, Symbol namesake) {
    Member member = lookup(type, namesake.pkg(), namesake.name());
    return member != null && member.isInMethodSet() ? member : null;
  }

  /** Returns the first of the methods that the type lacks or has with another signature. */
  public static @Nullable Func missingMethod(Type type, List<Func> required) {
    for (Func wanted : required) {
      Member member = method(type, wanted);
      if (member == null || !member.symbol().type().equals(wanted.type())) {
        return wanted;
      }
    }
    return null;
  }

  /** Tells whether a type implements an interface that only has methods. */
  public static boolean implementsInterface(Type type, InterfaceType target) {
    return missingMethod(type, target.methods()) == null;
  }
}
