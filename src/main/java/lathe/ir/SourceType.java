package lathe.ir;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A type as a debugger shows it. Sizes and offsets are in bytes. Types may refer to themselves
 * through their suppliers, so a front end makes each only once, and they are told apart by
 * identity.
 */
public sealed interface SourceType {
  /** How the bits of a scalar are read. */
  enum Encoding {
    BOOLEAN,
    SIGNED,
    UNSIGNED,
    FLOAT,
    COMPLEX_FLOAT
  }

  record Basic(String name, long size, Encoding encoding) implements SourceType {}

  /** An address; of anything, if the target is null. */
  record Pointer(@Nullable SourceType target) implements SourceType {}

  record Array(SourceType element, long length) implements SourceType {}

  /** Another name for a type. */
  record Alias(String name, Supplier<SourceType> target) implements SourceType {}

  record Struct(String name, long size, Supplier<List<Member>> members) implements SourceType {}

  /** A {@link Struct} that another module describes, where a debugger finds it by its name. */
  record Foreign(String name) implements SourceType {}

  /** A part of a {@link Struct}. Members may overlap. */
  record Member(String name, SourceType type, long offset) {}
}
