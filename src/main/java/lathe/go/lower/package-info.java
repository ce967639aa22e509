/**
 * Turns a checked Go package into IR, with one class for each feature of the language. Generic code
 * is instantiated by walking its syntax under a substitution. The output is deliberately naive:
 * every variable is memory, and the optimiser decides which memory.
 */
@NullMarked
package lathe.go.lower;

import org.jspecify.annotations.NullMarked;
