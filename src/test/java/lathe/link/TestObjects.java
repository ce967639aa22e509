package lathe.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.OutputStream;

/** Makes objects with LLVM's own tools. */
final class TestObjects {
  private TestObjects() {}

  static byte[] compile(String ir) throws IOException, InterruptedException {
    return run(ir, "llc-22", "-filetype=obj", "-function-sections", "-mtriple=x86_64-linux");
  }

  static byte[] assemble(String text) throws IOException, InterruptedException {
    return assemble(text, "x86_64");
  }

  static byte[] assemble(String text, String processor) throws IOException, InterruptedException {
    return run(text, "llvm-mc-22", "-filetype=obj", "-triple=" + processor + "-linux");
  }

  private static byte[] run(String input, String... command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    byte[] object = process.getInputStream().readAllBytes();
    assertEquals(0, process.waitFor());
    return object;
  }
}
