package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import lathe.driver.host.Outcome;
import lathe.driver.host.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
  @TempDir Path folder;

  @Test
  void answersOnlyItsOwnUser() throws Exception {
    var command = new Command(folder);
    command.lathe("version").succeed();
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    command.start("install", Command.HOME + "/target/lathe/toolexec", "client").succeed();
    try (var server = new Server(step -> new Outcome(0, step.name()), _ -> {})) {
      String socket = server.socket().toString();
      assertEquals("link", command.start("./client", socket, "link").succeed());
      assertEquals(
          PosixFilePermissions.fromString("rwx------"),
          Files.getPosixFilePermissions(server.socket().getParent()));

      assumeTrue(System.getProperty("user.name").equals("root"));
      Outcome stranger =
          command.start("setpriv", "--reuid=nobody", "./client", socket, "link").finish();
      assertContains(stranger.output(), "cannot reach the compile server: Permission denied");
    }
  }
}
