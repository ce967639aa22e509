package lathe.driver.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Lathe's own files. The runtime's sources are read once, so that what a build compiles is what its
 * fingerprint covers, even if they are edited meanwhile.
 */
public final class Installation {
  public static final String RELEASE = "0.1.0";
  private static final String LINKER = "lathe/link/";
  private static final List<String> OTHER_TOOLS = List.of(LINKER, "lathe/go/cgo/", "lathe/clang/");
  private static final String CODE_GENERATOR = "lathe/llvm/codegen/";
  private static final String TARGETS = "lathe/target/";

  /** The folder under runtime/ with Lathe's changes to the library, by import path. */
  public static final String OVERLAY = "overlay/";

  private final Path home;
  private final SortedMap<String, byte[]> runtimeFiles = new TreeMap<>();
  private final List<String> classDigests;
  private final String fingerprint;
  private final String compilerDigest;
  private final String codeGeneratorDigest;
  private final String linkerDigest;

  private Installation(Path home) throws IOException {
    this.home = home;
    try (Stream<Path> files = Files.walk(runtimeFolder())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        runtimeFiles.put(runtimeFolder().relativize(file).toString(), Files.readAllBytes(file));
      }
    }
    // The launcher's rebuild records the digest of each Java package in the jar.
    try (InputStream digests = Installation.class.getResourceAsStream("/lathe.digest")) {
      if (digests == null) {
        throw new Refusal("the compiler was not built by bin/lathe");
      }
      classDigests = new String(digests.readAllBytes(), UTF_8).lines().toList();
    }
    fingerprint = digest(_ -> true, _ -> true);
    compilerDigest =
        digest(
            name -> OTHER_TOOLS.stream().noneMatch(name::startsWith),
            name -> name.startsWith(OVERLAY));
    codeGeneratorDigest =
        digest(name -> name.startsWith(CODE_GENERATOR) || name.startsWith(TARGETS), _ -> false);
    linkerDigest = digest(name -> name.startsWith(LINKER), _ -> false);
  }

  private String digest(Predicate<String> javaPackages, Predicate<String> sources) {
    var digest = new Digest();
    classDigests.stream().filter(javaPackages).forEach(digest::add);
    runtimeFiles.forEach(
        (name, content) -> {
          if (sources.test(name)) {
            digest.add(name).add(content);
          }
        });
    return digest.finish();
  }

  /** Reads the installation that the launcher started this JVM from. */
  public static Installation current() throws IOException {
    return new Installation(Path.of(System.getProperty("lathe.home", "")).toAbsolutePath());
  }

  public Path home() {
    return home;
  }

  /** Returns the release, and a digest of the compiler's classes and the runtime's sources. */
  public String version() {
    return RELEASE + " " + fingerprint;
  }

  /** Covers what decides the archive of a package without assembly. */
  public String compilerDigest() {
    return compilerDigest;
  }

  /** Covers what turns LLVM IR into machine code. */
  public String codeGeneratorDigest() {
    return codeGeneratorDigest;
  }

  /** Covers what adds the runtime's tables to an object. */
  public String linkerDigest() {
    return linkerDigest;
  }

  Path toolexecClient() {
    return Path.of(System.getProperty("lathe.client", ""));
  }

  public Path runtimeFolder() {
    return home.resolve("runtime");
  }

  /** Returns the files directly in a folder under runtime/, by their path from there. */
  public SortedMap<String, byte[]> runtimeFiles(String folder, String suffix) {
    String prefix = folder.isEmpty() ? "" : folder + "/";
    var selected = new TreeMap<>(runtimeFiles);
    selected
        .keySet()
        .removeIf(
            name ->
                !name.startsWith(prefix)
                    || !name.endsWith(suffix)
                    || name.indexOf('/', prefix.length()) >= 0);
    return selected;
  }
}
