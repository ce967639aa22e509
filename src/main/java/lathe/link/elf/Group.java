package lathe.link.elf;

/**
 * Sections that the linker keeps or drops together.
 *
 * @param comdat whether it keeps only the first of the groups whose signatures have the same name
 */
public record Group(Symbol signature, boolean comdat) {}
