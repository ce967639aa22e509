package lathe.go.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.go.release.Change;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.NamedType;
import lathe.go.types.StructType;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Union;
import lathe.go.types.Var;
import lathe.source.Position;

/**
 * Rejects types that contain themselves, as a field, an array element or an embedded element.
 *
 * <p>Each generic type is visited once, to learn which of its parameters it contains. An instance
 * then contains its origin and the arguments for those parameters, so none has to be expanded.
 */
final class Finiteness {
  /** Whether a type is finite, and which type parameters it contains. */
  private static final class Summary {
    boolean finished;
    boolean finite = true;
    final Set<TypeParam> contained = new HashSet<>();
  }

  private final Context c;
  private final Map<Type, Summary> summaries = new IdentityHashMap<>();
  private final Map<Type, Position> firstMentions = new IdentityHashMap<>();
  private List<NamedType> path = new ArrayList<>();

  Finiteness(Context c) {
    this.c = c;
  }

  /** Notes where an instance is written, which is where a cycle through it is reported. */
  void noteMention(Type instance, Position position) {
    firstMentions.putIfAbsent(instance, position);
  }

  /** Tells whether values of a type have a size; if not, the reason has been reported. */
  boolean isFinite(Type type) {
    return summarize(type).finite;
  }

  /** Tells whether an expression may have a type; if not, the reason has been reported. */
  boolean admitsValues(Type type) {
    return isFinite(type)
        || (c.has(Change.RECURSIVE_SIZE_VARIES) && type.underlying() instanceof StructType);
  }

  /** Tells whether the size of a finite type depends on a type parameter. */
  boolean hasVariableSize(Type type) {
    return !summarize(type).contained.isEmpty();
  }

  private Summary summarize(Type type) {
    // A visit can trigger a declaration that asks again, about a type that it merely mentions.
    List<NamedType> outer = path;
    path = new ArrayList<>();
    Summary summary = new Summary();
    visit(type, summary);
    path = outer;
    return summary;
  }

  private void visit(Type type, Summary into) {
    switch (type) {
      case TypeParam param -> into.contained.add(param);
      case ArrayType array -> visit(array.element(), into);
      case StructType struct -> {
        Summary summary = summaries.get(struct);
        if (summary == null) {
          summary = new Summary();
          for (Var field : struct.fields()) {
            visit(field.type(), summary);
          }
          summaries.put(struct, summary);
        }
        into.finite &= summary.finite;
        into.contained.addAll(summary.contained);
      }
      case InterfaceType literal -> {
        Summary elements = new Summary();
        literal.embedded().forEach(element -> visit(element, elements));
        into.finite &= elements.finite;
      }
      case Union union -> union.terms().forEach(term -> visit(term.type(), into));
      case NamedType named -> visitNamed(named, into);
      default -> {}
    }
  }

  private void visitNamed(NamedType named, Summary into) {
    if (named.symbol().pkg() != c.pkg && !named.isInstance()) {
      return;
    }
    Summary summary = summaryOf(named);
    into.finite &= summary.finite;
    if (summary.finite && !summary.contained.isEmpty()) {
      Substitution arguments = named.substitution();
      summary.contained.forEach(param -> visit(arguments.apply(param), into));
    }
  }

  private Summary summaryOf(NamedType named) {
    NamedType origin = named.origin();
    Summary summary = summaries.get(origin);
    if (summary != null) {
      int start =
          summary.finished || !summary.finite
              ? -1
              : path.stream().map(NamedType::origin).toList().indexOf(origin);
      if (start >= 0) {
        List<NamedType> cycle = new ArrayList<>(path.subList(start, path.size()));
        cycle.set(0, named);
        c.resolver.reportCycle(cycle.stream().map(this::nameAsMentioned).toList());
        summary.finite = false;
        if (origin.symbol().pkg() == c.pkg) {
          origin.setDefinition(BasicType.INVALID);
        }
      }
      return summary;
    }
    Type definition = origin.definition();
    Summary meanwhile = summaries.get(origin);
    if (meanwhile != null) {
      return meanwhile;
    }
    summary = new Summary();
    summaries.put(origin, summary);
    if (definition == null) {
      summary.finite = !c.resolver.reportIfUnfinished(origin.symbol());
    } else {
      path.add(named);
      visit(definition, summary);
      path.removeLast();
    }
    summary.finished = true;
    return summary;
  }

  private TypeName nameAsMentioned(NamedType type) {
    Position mention = type.isInstance() ? firstMentions.get(type) : null;
    return mention == null ? type.symbol() : new TypeName(type.name(), c.pkg, mention);
  }
}
