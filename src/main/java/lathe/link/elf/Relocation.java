package lathe.link.elf;

/** A place in a section that the linker fills in, from a symbol's address plus an addend. */
public record Relocation(long offset, int type, Symbol symbol, long addend) {}
