package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Llvm;
import lathe.link.elf.SectionFinder;

/** The C of a package under {@code -flto}, whose objects then hold LLVM's bitcode as well. */
public final class Bitcode {
  /** The value of {@code CC}. The driver must not see these options, or it would link with them. */
  public static final String C_COMPILER =
      CCompiler.CLANG + " -Qunused-arguments -Xclang -flto=full -Xclang -ffat-lto-objects";

  private static final String SECTION = ".llvm.lto";

  private Bitcode() {}

  /** Joins the objects that the go command has put in a package's folder, as LLVM's text. */
  static Optional<String> read(Path folder) throws IOException {
    var join = new ArrayList<String>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path object :
          files.filter(f -> f.toString().matches(".*/_x\\d+\\.o")).sorted().toList()) {
        Optional<byte[]> code = SectionFinder.find(Files.readAllBytes(object), SECTION);
        if (code.isPresent()) {
          join.add(Files.write(Path.of(object + ".bc"), code.get()).toString());
        }
      }
    }
    if (join.isEmpty()) {
      return Optional.empty();
    }
    String joined = folder.resolve("_joined.bc").toString();
    join.addAll(0, List.of("llvm-link-22", "--suppress-warnings", "-o", joined));
    Llvm.runTool(join);
    return Optional.of(
        Llvm.runTool(List.of("opt-22", "-S", "-strip-debug", "-passes=instnamer", joined)));
  }
}
