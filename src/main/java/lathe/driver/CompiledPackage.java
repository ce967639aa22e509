package lathe.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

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
  private static final int OWN_MEMBERS = 3;

  /**
   * What the link step knows of a package without reading its code.
   *
   * @param initializes whether the package's initialiser does anything
   */
  record Facts(String path, List<String> imports, boolean initializes, ObjectQueue.Job job) {}

  private final Archive archive;
  private final Facts facts;

  CompiledPackage(Path file) throws IOException {
    archive = new Archive(file);
    List<String> lines = new String(archive.read(HEADER), UTF_8).lines().toList();
    if (lines.size() < 8 || !lines.getFirst().equals(FORMAT) || !lines.get(5).matches("[0-3]")) {
      throw archive.malformed();
    }
    String path = lines.get(2);
    var job = new ObjectQueue.Job(path, lines.get(4), Integer.parseInt(lines.get(5)), lines.get(6));
    facts =
        new Facts(path, lines.subList(8, lines.size()), Boolean.parseBoolean(lines.get(3)), job);
  }

  static byte[] encode(
      String buildId, Facts facts, byte[] exportData, Code code, List<byte[]> objects) {
    var lines = new ArrayList<>(List.of(FORMAT, "build id \"" + buildId + "\"", facts.path));
    lines.add(Boolean.toString(facts.initializes));
    lines.addAll(List.of(facts.job.machine(), Integer.toString(facts.job.level())));
    lines.addAll(List.of(facts.job.codeDigest(), "imports"));
    lines.addAll(facts.imports);
    var members = new LinkedHashMap<String, byte[]>();
    members.put(HEADER, (String.join("\n", lines) + "\n").getBytes(UTF_8));
    members.put(EXPORT_DATA, exportData);
    members.put(CODE, code.compressed());
    objects.forEach(object -> members.put("lathe" + members.size() + ".o", object));
    return Archive.encode(members);
  }

  Facts facts() {
    return facts;
  }

  byte[] exportData() throws IOException {
    return archive.read(EXPORT_DATA);
  }

  Code code() throws IOException {
    return new Code(archive.read(CODE));
  }

  /** Returns the objects that do not come from the IR. Replaced assembly leaves empty members. */
  List<byte[]> objects() throws IOException {
    return archive.readFrom(OWN_MEMBERS).stream().filter(object -> object.length > 0).toList();
  }
}
