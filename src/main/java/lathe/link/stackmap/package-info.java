/**
 * Makes stack maps from machine code: for each call, the registers and the words of the frame that
 * are read after it. Working on the final code costs that code nothing, and no later transformation
 * can make a map wrong.
 */
@NullMarked
package lathe.link.stackmap;

import org.jspecify.annotations.NullMarked;
