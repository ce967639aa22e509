/**
 * Turns Go source text into an immutable syntax tree.
 *
 * <p>Nodes are records, so {@code equals} compares structure; facts about nodes belong in identity
 * maps. No node occurs twice in a tree. The parser knows nothing of scopes: names, labels and the
 * targets of branch statements are resolved by the type checker.
 */
@NullMarked
package lathe.go.syntax;

import org.jspecify.annotations.NullMarked;
