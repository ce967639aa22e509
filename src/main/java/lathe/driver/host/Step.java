package lathe.driver.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lathe.go.release.GoRelease;

/**
 * One run of a tool that the go command asks for.
 *
 * @param directory the folder that relative paths start from
 * @param environment the tool's environment, in which go states {@code GOARCH} and its other
 *     settings
 * @param tool the path of gc's tool in GOROOT
 */
public record Step(
    Path directory, Map<String, String> environment, Path tool, List<String> arguments) {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

  /** Returns {@code compile}, {@code asm}, {@code cgo}, {@code preprofile} or {@code link}. */
  public String name() {
    return String.valueOf(tool.getFileName());
  }

  public boolean asksVersion() {
    return arguments.equals(List.of("-V=full"));
  }

  /** Returns the package as go names it to users, such as {@code fmt [fmt.test]}. */
  public String subject() {
    return variable("TOOLEXEC_IMPORTPATH");
  }

  public String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  /** Returns the release of the Go installation that the tool belongs to, such as go1.26.8. */
  public String goRelease() throws IOException {
    Path version = tool.resolve("../../../../VERSION").normalize();
    return Files.readString(version).lines().findFirst().orElse("");
  }

  /** Returns what {@link #goRelease} belongs to, and refuses a library that Lathe cannot serve. */
  public GoRelease release() throws IOException {
    if (List.of(variable("GOEXPERIMENT").split(",", -1)).contains("mapsplitgroup")) {
      throw new Refusal("GOEXPERIMENT=mapsplitgroup is not supported");
    }
    String version = goRelease();
    return GoRelease.of(version)
        .orElseThrow(
            () ->
                new Refusal(
                    version
                        + " is not supported: install "
                        + Stream.of(GoRelease.values())
                            .map(GoRelease::toString)
                            .collect(Collectors.joining(" or "))
                        + " from https://go.dev/dl/, or choose one with GOTOOLCHAIN"));
  }

  /** Returns the machine to generate code for, such as {@code linux/amd64/v1}. */
  public String machine() {
    String platform = environment.getOrDefault("GOOS", "linux") + "/" + architecture();
    return platform
        + "/"
        + switch (platform) {
          case "linux/amd64" -> variable("GOAMD64").isEmpty() ? "v1" : variable("GOAMD64");
          case "linux/arm64" -> variable("GOARM64").isEmpty() ? "v8.0" : variable("GOARM64");
          default ->
              throw new Refusal(
                  platform + " is not supported; the targets are linux/amd64 and linux/arm64");
        };
  }

  /** Returns Go's name for the target's processor. */
  public String architecture() {
    return variable("GOARCH").isEmpty() ? "amd64" : variable("GOARCH");
  }

  public Path resolve(String path) {
    return directory.resolve(path).normalize();
  }

  /** Returns the arguments, with each {@code @file} replaced by the lines of that file. */
  public List<String> expandedArguments() throws IOException {
    var expanded = new ArrayList<String>();
    for (String argument : arguments) {
      if (argument.startsWith("@")) {
        for (String line : Files.readAllLines(resolve(argument.substring(1)))) {
          expanded.add(ESCAPE.matcher(line).replaceAll(m -> m.group(1).equals("n") ? "\n" : "$1"));
        }
      } else {
        expanded.add(argument);
      }
    }
    return expanded;
  }
}
