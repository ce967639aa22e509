package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import lathe.driver.host.Outcome;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * No fault yields a wrong program, and the next build gives the same bytes as if there was none.
 */
@Timeout(600)
class FaultTest {
  private static final String PROGRAM =
      """
      package main

      var greeting = "hello"

      func main() { println(greeting) }
      """;

  @TempDir static Path healthy;
  private static byte[] expected;

  @TempDir Path folder;
  private Command command;

  @BeforeAll
  static void buildWithoutFaults() throws Exception {
    build(module(healthy)).succeed();
    expected = Files.readAllBytes(healthy.resolve("example"));
  }

  @BeforeEach
  void copyTheCaches() throws Exception {
    command = module(folder);
    command.start("cp", "-r", healthy + "/go-cache", healthy + "/objects", ".").succeed();
  }

  private static Command module(Path folder) throws IOException {
    var command = new Command(folder);
    command.useOwnCaches();
    command.write("main.go", PROGRAM);
    return command;
  }

  private static Command.Running build(Command command) throws IOException {
    return command.lathe("build", "-O0", "-trimpath");
  }

  private void assertRecovers() throws Exception {
    build(command).succeed();
    assertArrayEquals(expected, Files.readAllBytes(folder.resolve("example")));
    Files.delete(folder.resolve("example"));
  }

  private List<Path> files(String cache, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(cache))) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }

  private List<Path> archivesWith(String text) throws IOException {
    List<Path> archives =
        files("go-cache", "-d").stream()
            .filter(file -> read(file).startsWith("!<arch>") && read(file).contains(text))
            .toList();
    assertFalse(archives.isEmpty());
    return archives;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static void damage(Path file, UnaryOperator<byte[]> change) throws IOException {
    Files.write(file, change.apply(Files.readAllBytes(file)));
  }

  private static byte[] flip(byte[] bytes, int index) {
    bytes[index] ^= 1;
    return bytes;
  }

  @Test
  void replacesDamagedObjects() throws Exception {
    List<UnaryOperator<byte[]>> changes =
        List.of(
            bytes -> flip(bytes, bytes.length / 2),
            bytes -> Arrays.copyOf(bytes, bytes.length / 2),
            bytes -> new byte[bytes.length],
            _ -> new byte[0]);
    List<Path> objects = files("objects", ".o");
    assertTrue(objects.size() > changes.size());
    for (int i = 0; i < objects.size(); i++) {
      damage(objects.get(i), changes.get(i % changes.size()));
    }
    assertRecovers();
  }

  @Test
  void replacesATruncatedArchive() throws Exception {
    for (Path archive : archivesWith("\npath main\n")) {
      damage(archive, bytes -> Arrays.copyOf(bytes, bytes.length - 10));
    }
    assertRecovers();
  }

  @Test
  void removesAllDamagedArchivesAtOnce() throws Exception {
    for (Path archive : archivesWith("lathe.export")) {
      int exportData = read(archive).indexOf("lathe.export") + 64;
      damage(archive, bytes -> flip(bytes, exportData));
    }
    assertStopsAtDamage();
    assertRecovers();
  }

  @Test
  void noticesDamageToAssembledCode() throws Exception {
    for (Path archive : archivesWith("\npath internal/bytealg\n")) {
      damage(archive, bytes -> flip(bytes, bytes.length - 100));
    }
    assertStopsAtDamage();
    assertRecovers();
  }

  private void assertStopsAtDamage() throws Exception {
    Outcome outcome = build(command).finish();
    assertNotEquals(0, outcome.status());
    assertContains(outcome.output(), "was damaged, and has been removed: run the build again");
    assertFalse(Files.exists(folder.resolve("example")));
  }

  @Test
  void survivesBeingKilledAtEachStage() throws Exception {
    command.lathe("clean", "-cache").succeed();
    assertEquals(List.of(), files("objects", ".o"));
    command.environment.put("LATHE_DEBUG", "times");
    for (String moment :
        List.of("\tcheck\t", "\tllvm\t", "\ttables\t", "\temit\truntime", "\tcompile\texample")) {
      Command.Running build = build(command);
      while (build.process().isAlive() && !Files.readString(build.output()).contains(moment)) {
        Thread.sleep(5);
      }
      List<ProcessHandle> others = build.process().descendants().toList();
      build.process().destroyForcibly();
      others.forEach(ProcessHandle::destroyForcibly);
      assertNotEquals(0, build.finish().status(), moment);
    }
    assertRecovers();
  }

  @Test
  void reportsTheDeathOfTheServer() throws Exception {
    command.environment.put("LATHE_DEBUG", "times");
    Command.Running build = command.lathe("build", "-O0", "-trimpath", "-a");
    while (build.process().isAlive() && !Files.readString(build.output()).contains("\tcheck\t")) {
      Thread.sleep(5);
    }
    build
        .process()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .forEach(ProcessHandle::destroyForcibly);
    Outcome outcome = build.finish();
    assertNotEquals(0, outcome.status());
    assertContains(outcome.output(), "the compile server");
    assertRecovers();
  }

  /** The disk is a small file system that only this test's processes see. */
  @Test
  void survivesAFullDisk() throws Exception {
    Files.createDirectory(folder.resolve("disk"));
    String mount = "mount -t tmpfs -o size=$1 none disk";
    assumeTrue(command.start("unshare", "-rm", "sh", "-c", mount, "-", "1m").finish().succeeded());
    command.write(
        "fill",
        mount
            + """
             || exit
            export "$2=$PWD/disk"
            ! "$3" build -O0 -trimpath && test ! -e example || exit
            mount -o remount,size=256m disk && "$3" build -O0 -trimpath
            """);
    // The objects; then the linker's input, and its output.
    for (String disk : List.of("LATHE_CACHE 300k", "GOTMPDIR 16k", "GOTMPDIR 400k")) {
      String[] words = disk.split(" ", -1);
      String output =
          command
              .start("unshare", "-rm", "sh", "fill", words[1], words[0], Command.LATHE)
              .succeed();
      assertContains(output, "o space left on device");
      assertFalse(output.contains("internal compiler error"), output);
      assertArrayEquals(expected, Files.readAllBytes(folder.resolve("example")));
      Files.delete(folder.resolve("example"));
    }
  }

  @Test
  void passesNamesAndFlagsThroughNoShell() throws Exception {
    String odd = "$(touch x) `touch x`;'a\" \\ * &";
    Path place = Files.createDirectory(folder.resolve(odd));
    Files.move(folder.resolve("objects"), place.resolve("objects"));
    command.environment.put("LATHE_CACHE", place + "/objects");
    command.environment.put("TMPDIR", Files.createDirectory(place.resolve("tmp")).toString());
    command.write(odd + "/go.mod", "module odd\n\ngo 1.26\n");
    command.write(odd + "/main.go", PROGRAM);
    String value = "$(touch x) `touch x` $HOME *";
    String flags = "-ldflags=-X 'main.greeting=" + value + "'";
    command.lathe("build", "-C", odd, "-o", odd, flags, "-O0", "-trimpath").succeed();
    assertEquals(value + "\n", command.start(place.resolve(odd).toString()).succeed());
    assertEquals(List.of(), files(".", "/x"));
  }
}
