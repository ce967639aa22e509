package lathe.go.lower.meta;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;

/**
 * Works out which bytes of a comparable type matter to {@code ==} and to hashing. Types that agree
 * in this get the same plan, and so share their functions.
 */
final class Comparisons {
  /** A longer plan is called from the plan of an enclosing type, not copied into it. */
  private static final int MOST_COPIED_STEPS = 8;

  /** A value that is not compared by its bytes, and the stem of the runtime's functions for it. */
  enum Primitive {
    FLOAT32("f32"),
    FLOAT64("f64"),
    STRING("str"),
    INTERFACE("inter"),
    EMPTY_INTERFACE("nilinter");

    final String stem;

    Primitive(String stem) {
      this.stem = stem;
    }
  }

  /** A piece of a value. */
  sealed interface Step {
    long offset();
  }

  record Bytes(long offset, long size) implements Step {}

  record Special(long offset, Primitive primitive) implements Step {}

  record Repeat(long offset, long count, long stride, Plan element) implements Step {}

  /**
   * The pieces of a value in source order, which decides whether a comparison panics.
   *
   * @param key short text that identifies the steps
   * @param primitives those that occur at any depth
   */
  record Plan(List<Step> steps, String key, Set<Primitive> primitives) {
    boolean mayPanic() {
      return primitives.contains(Primitive.INTERFACE)
          || primitives.contains(Primitive.EMPTY_INTERFACE);
    }
  }

  private final Shapes shapes;
  private final Map<Type, Plan> plans = new HashMap<>();

  Comparisons(Shapes shapes) {
    this.shapes = shapes;
  }

  /** Tells whether the type is comparable, and equal values are exactly those with equal bytes. */
  boolean isPlainMemory(Type type) {
    if (!Types.isComparable(type)) {
      return false;
    }
    long size = shapes.sizeOf(type);
    return size == 0 || plan(type).steps().equals(List.of(new Bytes(0, size)));
  }

  Plan plan(Type type) {
    Plan plan = plans.get(type);
    if (plan == null) {
      List<Step> steps = List.copyOf(steps(type));
      String key = steps.stream().map(Comparisons::key).collect(joining("."));
      plan = new Plan(steps, Spelling.abbreviate(key), primitives(steps));
      plans.put(type, plan);
    }
    return plan;
  }

  private List<Step> steps(Type type) {
    long size = shapes.sizeOf(type);
    if (size == 0) {
      return List.of();
    }
    return switch (type.underlying()) {
      case StructType struct -> fieldSteps(struct);
      case ArrayType array when array.length() == 1 -> plan(array.element()).steps();
      case ArrayType array when !isPlainMemory(array.element()) -> {
        Plan element = plan(array.element());
        yield element.steps().isEmpty()
            ? List.of()
            : List.of(new Repeat(0, array.length(), size / array.length(), element));
      }
      case InterfaceType literal ->
          List.of(
              new Special(
                  0,
                  literal.methods().isEmpty() ? Primitive.EMPTY_INTERFACE : Primitive.INTERFACE));
      case BasicType basic when basic.isString() -> List.of(new Special(0, Primitive.STRING));
      case BasicType basic when basic.isFloat() || basic.isComplex() ->
          shapes.parts(basic).stream().map(Comparisons::floatStep).toList();
      default -> List.of(new Bytes(0, size));
    };
  }

  private static Step floatStep(Shapes.Part part) {
    boolean single = part.scalar().size() == Float.BYTES;
    return new Special(part.offset(), single ? Primitive.FLOAT32 : Primitive.FLOAT64);
  }

  private List<Step> fieldSteps(StructType struct) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < struct.fields().size(); i++) {
      if (struct.field(i).isBlank()) {
        continue;
      }
      Plan field = plan(struct.field(i).type());
      long offset = shapes.offsetOf(struct, i);
      if (field.steps().size() > MOST_COPIED_STEPS) {
        steps.add(new Repeat(offset, 1, 0, field));
      } else {
        field.steps().forEach(step -> append(steps, step, offset));
      }
    }
    return steps;
  }

  private static void append(List<Step> steps, Step step, long base) {
    long offset = base + step.offset();
    switch (step) {
      case Bytes bytes
          when !steps.isEmpty()
              && steps.getLast() instanceof Bytes last
              && last.offset() + last.size() == offset ->
          steps.set(steps.size() - 1, new Bytes(last.offset(), last.size() + bytes.size()));
      case Bytes bytes -> steps.add(new Bytes(offset, bytes.size()));
      case Special special -> steps.add(new Special(offset, special.primitive()));
      case Repeat repeat ->
          steps.add(new Repeat(offset, repeat.count(), repeat.stride(), repeat.element()));
    }
  }

  private static String key(Step step) {
    return step.offset()
        + switch (step) {
          case Bytes bytes -> "mem" + bytes.size();
          case Special special -> special.primitive().stem;
          case Repeat repeat ->
              "[" + repeat.count() + "x" + repeat.stride() + ":" + repeat.element().key() + "]";
        };
  }

  private static Set<Primitive> primitives(List<Step> steps) {
    List<Primitive> all = new ArrayList<>();
    for (Step step : steps) {
      switch (step) {
        case Bytes _ -> {}
        case Special special -> all.add(special.primitive());
        case Repeat repeat -> all.addAll(repeat.element().primitives());
      }
    }
    return Set.copyOf(all);
  }
}
