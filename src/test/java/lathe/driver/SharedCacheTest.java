package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lathe.driver.cache.SharedCache;
import lathe.driver.host.Step;
import lathe.link.elf.ElfObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds that share a cache through {@code GOCACHEPROG}. */
@Timeout(600)
class SharedCacheTest {
  private static final String TOOLS = "github.com/bradfitz/go-tool-cache/cmd/";
  private static final String VERSION = "@v0.0.0-20260919185303-c660171c910c";
  private static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");
  private static final String RUN_OF_LLVM = "\tllvm\t";

  @TempDir Path folder;

  @Test
  void sparesASecondMachineAllRunsOfLlvm() throws Exception {
    var command = new Command(folder);
    command.environment.put("GOBIN", folder.toString());
    command
        .start("go", "install", TOOLS + "go-cacher" + VERSION, TOOLS + "go-cacher-server" + VERSION)
        .succeed();
    int port;
    try (var free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    String address = LOOPBACK.getHostAddress() + ":" + port;
    Process server =
        command.start("./go-cacher-server", "-listen=" + address, "-cache-dir=stored").process();
    try {
      while (!accepts(port)) {
        assertTrue(server.isAlive());
        Thread.sleep(20);
      }
      assertContains(buildOn("first", address), RUN_OF_LLVM + "runtime");
      String second = buildOn("second", address);
      assertContains(second, "\tlink\texample");
      assertFalse(second.contains(RUN_OF_LLVM), second);
      assertSameProgram("second");

      damageObjects(folder.resolve("stored"));
      assertContains(buildOn("third", address), RUN_OF_LLVM + "runtime");
      assertSameProgram("third");
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private static boolean accepts(int port) throws IOException {
    try (var socket = new Socket(LOOPBACK, port)) {
      return socket.isConnected();
    } catch (ConnectException _) {
      return false;
    }
  }

  /** Builds with empty local caches, and returns the list of stages that ran. */
  private String buildOn(String machine, String server) throws Exception {
    Path home = folder.resolve(machine);
    var command = new Command(home);
    command.useOwnCaches();
    command.write("main.go", "package main\n\nfunc main() { println(\"hello\") }\n");
    command.environment.put("LATHE_DEBUG", "times");
    command.environment.put(
        "GOCACHEPROG",
        "'%s/go-cacher' '-cache-dir=%s/client' -cache-server=http://%s"
            .formatted(folder, home, server));
    String output = command.lathe("build", "-O0", "-trimpath").succeed();
    assertFalse(output.contains("warning"), output);
    return output;
  }

  private void assertSameProgram(String machine) throws IOException {
    assertEquals(
        -1, Files.mismatch(folder.resolve("first/example"), folder.resolve(machine + "/example")));
  }

  private static void damageObjects(Path store) throws IOException {
    try (Stream<Path> files = Files.walk(store)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        if (ElfObject.isElf(bytes)) {
          bytes[bytes.length / 2] ^= 1;
          Files.write(file, bytes);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"./missing", "false", "echo nonsense", "echo '{\"KnownCommands\":[\"get\"]}'"})
  void warnsOnceOfAProgramThatFails(String program) {
    var warnings = new ArrayList<String>();
    var cache = new SharedCache(warnings::add);
    cache.configure(new Step(folder, Map.of("GOCACHEPROG", program), Path.of("link"), List.of()));
    assertEquals(Optional.empty(), cache.fetch("one"));
    assertEquals(Optional.empty(), cache.fetch("other"));
    assertFalse(cache.isOn());
    assertEquals(1, warnings.size());
    assertContains(warnings.getFirst(), "GOCACHEPROG");
  }
}
