package lathe.link.dwarf;

import lathe.link.elf.Section;

/** An address in an object that is not yet linked. */
record Place(Section section, int offset) {
  Place plus(long distance) {
    return new Place(section, Math.toIntExact(offset + distance));
  }
}
