/**
 * The model of Go's types and declared entities, and the facts that the checker keeps beside the
 * syntax tree.
 *
 * <p>Aliases are resolved away: {@code byte} is {@code uint8} and no type stands for an alias.
 * Types compare and hash by Go's identity, so they serve as map keys; symbols compare by reference.
 * Parts of the model are filled in on first use, so a model belongs to one compilation and is not
 * thread-safe. Only the {@link lathe.go.types.Universe} is shared.
 */
@NullMarked
package lathe.go.types;

import org.jspecify.annotations.NullMarked;
