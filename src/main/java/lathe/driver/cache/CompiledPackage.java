package lathe.driver.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import lathe.link.elf.ElfObject;

/**
 * A package's archive: a header, export data and LLVM IR. The go command appends the objects of any
 * assembly files.
 *
 * <p>With IR in place of an object, the packages that import this one need not wait for LLVM, and
 * the archive still links on a machine whose cache is empty.
 */
public final class CompiledPackage {
  /** The go command looks for its build ID on the second line of a first member of this name. */
  private static final String HEADER = "__.PKGDEF";

  private static final String FORMAT = "go object lathe 2";
  private static final String EXPORT_DATA = "lathe.export";
  private static final String CODE = "lathe.ll.z";
  private static final String DIRECTIVES = "lathe.directives";

  /** How the go command names what the C compiler makes of a package's files. */
  private static final Pattern OBJECT_OF_C = Pattern.compile("_x\\d{3,}\\.o");

  private static final int OWN_MEMBERS = 3;
  private static final Pattern CHECKSUM = Pattern.compile("checksum (\\d{1,10}) of (\\d{1,9})");

  /** The format, and the build ID, which the go command rewrites. */
  private static final int UNCHECKED_LINES = 2;

  /**
   * What the link step knows of a package without reading its code.
   *
   * @param initializes whether the package's initialiser does anything
   * @param otherVariables the package's variables that are not strings, which {@code -X} must not
   *     set
   */
  public record Facts(
      String path, List<String> imports, boolean initializes, List<String> otherVariables) {}

  /** A {@code //go:cgo_} directive and its first argument. */
  public record LinkDirective(String name, String argument) {}

  private final Path file;
  private final Archive archive;
  private final int checkedMembers;
  private final Facts facts;
  private final ObjectQueue.Job job;

  public CompiledPackage(Path file) throws IOException {
    this.file = file;
    List<String> lines;
    try {
      archive = new Archive(file);
      lines = new String(archive.read(HEADER), UTF_8).lines().toList();
      checkedMembers = verify(archive, lines);
    } catch (IOException e) {
      GoCache.requireIntact(file);
      throw e;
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

  /** Returns how many members the checksum in the header's last line covers. */
  private static int verify(Archive archive, List<String> lines) throws IOException {
    Matcher last = CHECKSUM.matcher(lines.size() > UNCHECKED_LINES ? lines.getLast() : "");
    if (!last.matches() || !lines.getFirst().equals(FORMAT)) {
      throw archive.malformed();
    }
    int members = Integer.parseInt(last.group(2));
    Checksum checksum = checksumOf(lines.subList(0, lines.size() - 1));
    archive.addTo(checksum, 1, members);
    if (checksum.getValue() != Long.parseLong(last.group(1))) {
      throw archive.malformed();
    }
    return members;
  }

  private static Checksum checksumOf(List<String> lines) {
    var checksum = new CRC32C();
    lines.stream()
        .skip(UNCHECKED_LINES)
        .forEach(line -> checksum.update((line + "\n").getBytes(UTF_8)));
    return checksum;
  }

  private static List<String> values(List<String> lines, String key) {
    String prefix = key + " ";
    return lines.stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  public static byte[] encode(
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
    members.put(EXPORT_DATA, exportData);
    members.put(CODE, code.compressed());
    objects.forEach(object -> members.put("lathe" + (members.size() + 1) + ".o", object));
    if (!directives.isEmpty()) {
      var text = new StringBuilder();
      directives.forEach(d -> text.append(d.name).append(' ').append(d.argument).append('\0'));
      members.put(DIRECTIVES, text.toString().getBytes(UTF_8));
    }
    Checksum checksum = checksumOf(lines);
    members.forEach(
        (name, content) -> {
          checksum.update(name.getBytes(UTF_8));
          checksum.update(content);
        });
    lines.add("checksum " + checksum.getValue() + " of " + (members.size() + 1));
    members.putFirst(HEADER, (String.join("\n", lines) + "\n").getBytes(UTF_8));
    return Archive.encode(members);
  }

  /** Returns an archive of the same package that has other directives, and no code. */
  public byte[] withoutCode(List<LinkDirective> directives) throws IOException {
    var empty =
        new ObjectQueue.Job(facts.path, job.machine(), job.level(), "none of " + facts.path);
    return encode("", facts, empty, exportData(), Code.of(new byte[0]), List.of(), directives);
  }

  /** Checks, as far as it can, the objects that the go command has appended. */
  public void verifyAppended() throws IOException {
    if (archive.hasContentFrom(checkedMembers)) {
      GoCache.requireIntact(file);
    }
  }

  public Facts facts() {
    return facts;
  }

  public ObjectQueue.Job job() {
    return job;
  }

  public byte[] exportData() throws IOException {
    return archive.read(EXPORT_DATA);
  }

  public Code code() throws IOException {
    return new Code(archive.read(CODE));
  }

  /** Returns the objects that do not come from the IR. Replaced assembly leaves empty members. */
  public List<byte[]> objects() throws IOException {
    return archive.readFrom(OWN_MEMBERS, name -> !name.equals(DIRECTIVES) && !isOfC(name)).stream()
        .filter(object -> object.length > 0)
        .toList();
  }

  public List<byte[]> objectsOfC() throws IOException {
    return archive.readFrom(OWN_MEMBERS, this::isOfC).stream().filter(ElfObject::isElf).toList();
  }

  /** A prebuilt object is C's if the package has C to use it. Its name may have been cut short. */
  private boolean isOfC(String name) {
    return OBJECT_OF_C.matcher(name).matches()
        || (!name.startsWith("lathe") && archive.hasMember(OBJECT_OF_C.asMatchPredicate()));
  }

  public List<LinkDirective> linkDirectives() throws IOException {
    return archive.readFrom(OWN_MEMBERS, DIRECTIVES::equals).stream()
        .flatMap(text -> Stream.of(new String(text, UTF_8).split("\0")))
        .map(line -> line.split(" ", 2))
        .map(words -> new LinkDirective(words[0], words[1]))
        .toList();
  }
}
