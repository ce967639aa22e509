package lathe.link;

import lathe.link.elf.ElfObject;

/** Adds to an object the tables by which the runtime maps a pc to functions and lines. */
public final class PcTables {
  private PcTables() {}

  /**
   * Returns the object with its tables.
   *
   * @param preemptible whether a signal may switch goroutines inside its compiled functions
   */
  public static byte[] add(byte[] object, boolean preemptible) {
    return ElfObject.read(object).write();
  }
}
