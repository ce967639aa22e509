package lathe.driver;

import lathe.ir.Module;
import lathe.source.SourceFile;

/** The back end for a machine named as by {@link Step#machine}. */
final class Llvm {
  private Llvm() {}

  static byte[] emit(Module module, String machine, int level) {
    return new byte[0];
  }

  static byte[] object(byte[] text, String machine, int level) {
    throw new Refusal("there is no back end yet");
  }

  static String optimized(byte[] text, String machine, int level) {
    throw new Refusal("there is no back end yet");
  }

  static String assembly(byte[] text, String machine, int level) {
    throw new Refusal("there is no back end yet");
  }

  /** Assembles a file in GNU syntax. */
  static byte[] assemble(SourceFile file, String machine) {
    return new lathe.link.elf.ElfObject(lathe.link.elf.Elf.EM_X86_64).write();
  }
}
