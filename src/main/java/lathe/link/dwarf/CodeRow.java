package lathe.link.dwarf;

import lathe.ir.Location;

/** What is true of a function's code from an offset in it up to that of the next row. */
public record CodeRow(int offset, Location location, FrameShape frame) {}
