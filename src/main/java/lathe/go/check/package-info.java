/**
 * The type checker: from syntax trees to a {@link lathe.go.types.CheckedPackage}.
 *
 * <p>{@link lathe.go.check.Checker} runs the phases. Each other class covers one topic of the
 * specification, and they share a {@code Context}. Package-level declarations are resolved on
 * demand, so their order does not matter; function bodies are checked once all of them are known.
 * An erroneous expression gives an invalid operand, which silences the errors that would follow.
 */
@NullMarked
package lathe.go.check;

import org.jspecify.annotations.NullMarked;
