package lathe.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class LinkerTest {
  private static final class NoLookups implements LateBinding {
    @Override
    public Set<String> sections() {
      return Set.of();
    }

    @Override
    public Table read(String section, byte[] content, SortedMap<Integer, String> distances) {
      throw new AssertionError(section);
    }
  }

  @TempDir Path folder;

  private static String function(String name, String body) {
    return """
        .section .text.NAME, "ax"
        .globl NAME
        .type NAME, @function
        NAME: BODY
        .size NAME, .-NAME
        """
        .replace("NAME", name)
        .replace("BODY", body);
  }

  private Path link(String assembly) throws Exception {
    Path object = folder.resolve("main.o");
    Files.write(object, PcTables.add(TestObjects.assemble(assembly), "main.s", false));
    Path output = folder.resolve("program");
    LinkedPackage main = new LinkedPackage("main", "main", List.of(), false, List.of(object));
    LinkRequest.Strip strip = LinkRequest.Strip.DEBUG_INFO_AND_SYMBOLS;
    Linker.link(
        new LinkRequest(
            Path.of("ld.lld-22"), output, List.of(main), Map.of(), "", strip, new NoLookups()));
    return output;
  }

  private static LinkedPackage initialized(String path, String... imports) {
    return new LinkedPackage(path, path, List.of(imports), true, List.of());
  }

  @Test
  void keepsTheTablesOfReachableFunctionsOnly() throws Exception {
    // The exit status is the size of the index.
    String exit =
        "mov $runtime.efunctionIndex, %edi; sub $runtime.functionIndex, %edi;"
            + " mov $231, %eax; syscall";
    Path program =
        link(
            function("_start", "call main.used")
                + function("main.unused", "ret")
                + function("main.used", exit));
    assertEquals(2 * 8, new ProcessBuilder(program.toString()).start().waitFor());
    String contents = Files.readString(program, ISO_8859_1);
    assertTrue(contents.contains("main.used"));
    assertFalse(contents.contains("main.unused"));
  }

  @Test
  void reportsAnUndefinedSymbolAndLeavesNothingBehind() throws Exception {
    LinkException failure =
        assertThrows(LinkException.class, () -> link(function("_start", "call main.missing")));
    assertEquals("_start: relocation target main.missing not defined", failure.getMessage());
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(folder.resolve("main.o")), files.toList());
    }
  }

  @Test
  void initializesTheFirstPathWhoseImportsAreDone() throws Exception {
    InitializationOrder order =
        InitializationOrder.of(
            List.of(
                initialized("main", "a", "b"),
                initialized("a", "z"),
                initialized("z"),
                initialized("b"),
                initialized("runtime", "y"),
                initialized("y")));
    assertEquals(
        List.of("y", "runtime"), order.runtime().stream().map(LinkedPackage::path).toList());
    assertEquals(
        List.of("b", "z", "a", "main"), order.program().stream().map(LinkedPackage::path).toList());
  }
}
