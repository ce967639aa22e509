/**
 * What a concrete Go type means below the language: its shape in memory and in calls, its linker
 * names, and the descriptors and functions through which the runtime handles it. Nothing here looks
 * at syntax, and each object serves one compilation on one thread.
 */
@NullMarked
package lathe.go.lower.meta;

import org.jspecify.annotations.NullMarked;
