package lathe.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lathe.driver.host.Refusal;
import lathe.driver.host.Step;
import lathe.go.release.GoRelease;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The toolchain that a step comes from decides the release. */
final class StepTest {
  private static Step stepOf(Path goroot, String version, String experiments) throws IOException {
    Files.writeString(goroot.resolve("VERSION"), version + "\ntime 2026-01-01T00:00:00Z\n");
    Path tool = goroot.resolve("pkg/tool/linux_amd64/compile");
    return new Step(goroot, Map.of("GOEXPERIMENT", experiments), tool, List.of("-V=full"));
  }

  @Test
  void anyPatchOfAKnownReleaseIsServed(@TempDir Path goroot) throws IOException {
    assertEquals(GoRelease.GO_1_26, stepOf(goroot, "go1.26.0", "").release());
    assertEquals(GoRelease.GO_1_27, stepOf(goroot, "go1.27.12", "nomapsplitgroup").release());
  }

  @Test
  void otherVersionsAreRefusedByName(@TempDir Path goroot) throws IOException {
    for (String version : List.of("go1.25.4", "go1.28.0", "go1.270.1", "go1.27rc1", "devel")) {
      Refusal refusal = assertThrows(Refusal.class, stepOf(goroot, version, "")::release);
      Command.assertContains(
          refusal.getMessage(), version + " is not supported", "go1.26 or go1.27");
    }
  }

  @Test
  void anotherLayoutOfMapsIsRefused(@TempDir Path goroot) throws IOException {
    Step step = stepOf(goroot, "go1.27.3", "arenas,mapsplitgroup");
    Command.assertContains(
        assertThrows(Refusal.class, step::release).getMessage(), "GOEXPERIMENT=mapsplitgroup");
  }
}
