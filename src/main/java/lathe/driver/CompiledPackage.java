package lathe.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.link.elf.ElfObject;

/**
 * A package's archive: a header, export data and LLVM IR. The go command appends the objects of any
 * assembly files.
 *
 * <p>With IR in place of an object, the packages that import this one need not wait for LLVM, and
 * the archive still links on a machine whose cache is empty.
 */
final class CompiledPackage {
  /** The go command looks for its build ID on the second line of a first member of this name. */
  private static final String HEADER = "__.PKGDEF";

  private static final String FORMAT = "go object lathe 1";
  private static final String EXPORT_DATA = "lathe.export";
  private static final String CODE = "lathe.ll.z";
  private static final String DIRECTIVES = "lathe.directives";

  /** How the go command names what the C compiler makes of a package's files. */
  private static final Pattern OBJECT_OF_C = Pattern.compile("_x\\d{3,}\\.o");

  private static final int OWN_MEMBERS = 3;

  /**
   * What the link step knows of a package without reading its code.
   *
   * @param initializes whether the package's initialiser does anything
   * @param otherVariables the package's variables that are not strings, which {@code -X} must not
   *     set
   */
  record Facts(
      String path, List<String> imports, boolean initializes, List<String> otherVariables) {}

  /** A {@code //go:cgo_} directive and its first argument. */
  record LinkDirective(String name, String argument) {}

  private final Archive archive;
  private final Facts facts;
  private final ObjectQueue.Job job;

  CompiledPackage(Path file) throws IOException {
    archive = new Archive(file);
    List<String> lines = new String(archive.read(HEADER), UTF_8).lines().toList();
    if (lines.isEmpty() || !lines.getFirst().equals(FORMAT)) {
      throw archive.malformed();
    }
    try {
      String path = values(lines, "path").getFirst();
      boolean initializes = Boolean.parseBoolean(values(lines, "initializes").getFirst());
      facts = new Facts(path, values(lines, "import"), initializes, values(lines, "variable"));
      int level = Integer.parseInt(values(lines, "level").getFirst());
      job =
          new ObjectQueue.Job(
              path, values(lines, "machine").getFirst(), level, values(lines, "code").getFirst());
    } catch (NoSuchElementException | NumberFormatException _) {
      throw archive.malformed();
    }
  }

  private static List<String> values(List<String> lines, String key) {
    String prefix = key + " ";
    return lines.stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  static byte[] encode(
      String buildId,
      Facts facts,
      ObjectQueue.Job job,
      byte[] exportData,
      Code code,
      List<byte[]> objects,
      List<LinkDirective> directives) {
    var lines = new ArrayList<>(List.of(FORMAT, "build id \"" + buildId + "\""));
    lines.addAll(List.of("path " + facts.path, "initializes " + facts.initializes));
    lines.addAll(
        List.of("machine " + job.machine(), "level " + job.level(), "code " + job.codeDigest()));
    facts.imports.forEach(path -> lines.add("import " + path));
    facts.otherVariables.forEach(name -> lines.add("variable " + name));
    var members = new LinkedHashMap<String, byte[]>();
    members.put(HEADER, (String.join("\n", lines) + "\n").getBytes(UTF_8));
    members.put(EXPORT_DATA, exportData);
    members.put(CODE, code.compressed());
    objects.forEach(object -> members.put("lathe" + members.size() + ".o", object));
    if (!directives.isEmpty()) {
      var text = new StringBuilder();
      directives.forEach(d -> text.append(d.name).append(' ').append(d.argument).append('\0'));
      members.put(DIRECTIVES, text.toString().getBytes(UTF_8));
    }
    return Archive.encode(members);
  }

  /** Returns an archive of the same package that has other directives, and no code. */
  byte[] withoutCode(List<LinkDirective> directives) throws IOException {
    var empty =
        new ObjectQueue.Job(facts.path, job.machine(), job.level(), "none of " + facts.path);
    return encode("", facts, empty, exportData(), Code.of(new byte[0]), List.of(), directives);
  }

  Facts facts() {
    return facts;
  }

  ObjectQueue.Job job() {
    return job;
  }

  byte[] exportData() throws IOException {
    return archive.read(EXPORT_DATA);
  }

  Code code() throws IOException {
    return new Code(archive.read(CODE));
  }

  /** Returns the objects that do not come from the IR. Replaced assembly leaves empty members. */
  List<byte[]> objects() throws IOException {
    return archive.readFrom(OWN_MEMBERS, name -> !name.equals(DIRECTIVES) && !isOfC(name)).stream()
        .filter(object -> object.length > 0)
        .toList();
  }

  List<byte[]> objectsOfC() throws IOException {
    return archive.readFrom(OWN_MEMBERS, this::isOfC).stream().filter(ElfObject::isElf).toList();
  }

  /** A prebuilt object is C's if the package has C to use it. Its name may have been cut short. */
  private boolean isOfC(String name) {
    return OBJECT_OF_C.matcher(name).matches()
        || (facts.imports.contains(Sources.CGO) && !name.startsWith("lathe"));
  }

  List<LinkDirective> linkDirectives() throws IOException {
    return archive.readFrom(OWN_MEMBERS, DIRECTIVES::equals).stream()
        .flatMap(text -> Stream.of(new String(text, UTF_8).split("\0")))
        .map(line -> line.split(" ", 2))
        .map(words -> new LinkDirective(words[0], words[1]))
        .toList();
  }
}
