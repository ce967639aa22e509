package lathe.driver.cc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lathe.driver.cache.Archive;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.host.Digest;
import lathe.driver.host.Refusal;
import lathe.link.elf.SectionFinder;

/**
 * An ELF file with a package from {@code lathe cc}. Its section {@code .go_export} holds the
 * package's archive without any code.
 *
 * @param origin the file that it was read from, for messages
 * @param archive that section, as a file
 */
record PackageObject(Path origin, byte[] elf, Path archive, CompiledPackage compiled) {
  static final String SECTION = ".go_export";

  /** The directive that gives the digest of Lathe's compiler. */
  static final String COMPILER = "lathe:compiler";

  /** The directive that gives the digest of an import's export data, a space, and its path. */
  static final String IMPORT = "lathe:import";

  /** Returns the packages in an object, a shared library or an archive of objects. */
  static List<PackageObject> in(Path file, CcSession session) throws IOException {
    List<byte[]> candidates =
        Archive.isArchive(file)
            ? new Archive(file).readFrom(0, _ -> true)
            : List.of(Files.readAllBytes(file));
    var found = new ArrayList<PackageObject>();
    for (byte[] elf : candidates) {
      Optional<byte[]> section = SectionFinder.find(elf, SECTION);
      if (section.isPresent()) {
        Path archive = Files.write(session.scratch("package.a"), section.get());
        found.add(new PackageObject(file, elf, archive, open(file, archive, session)));
      }
    }
    return found;
  }

  private static CompiledPackage open(Path file, Path archive, CcSession session) {
    var own =
        new CompiledPackage.LinkDirective(
            COMPILER, session.toolchain.installation.compilerDigest());
    try {
      var compiled = new CompiledPackage(archive);
      if (!compiled.linkDirectives().contains(own)) {
        throw new Refusal(file + " was compiled by another version of Lathe: compile it again");
      }
      return compiled;
    } catch (IOException _) {
      throw new Refusal(file + " has export data that is not Lathe's");
    }
  }

  String path() {
    return compiled.facts().path();
  }

  /** Returns the argument of {@link #IMPORT} for the packages that import this one. */
  String identity() throws IOException {
    return new Digest().add(compiled.exportData()).finish() + " " + path();
  }
}
