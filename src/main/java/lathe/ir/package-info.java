/**
 * The typed SSA form that every front end lowers to. Values are machine scalars; aggregates live in
 * memory. It knows allocation, checks, dynamic calls and resumption, and nothing of any language.
 */
@NullMarked
package lathe.ir;

import org.jspecify.annotations.NullMarked;
