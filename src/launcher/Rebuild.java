import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.classfile.AttributedElement;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.Utf8Entry;
import java.lang.classfile.instruction.LineNumber;
import java.lang.reflect.AccessFlag;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/**
 * The launcher's incremental build: {@code Rebuild BUILD NAME SOURCES [UPSTREAM]}.
 *
 * <p>A source is compiled again when its text has changed, or the interface of a class that it
 * mentions has. The result replaces NAME.jar in one rename, so a running JVM keeps its old classes.
 */
final class Rebuild {
  private static final Pattern CLASS_NAME = Pattern.compile("lathe/[\\w/$]+");

  /** What this writes is hashed and never loaded, so it needs no stack maps. */
  private static final ClassFile WITHOUT_LINES =
      ClassFile.of(ClassFile.StackMapsOption.DROP_STACK_MAPS);

  /**
   * A compiled class.
   *
   * @param digest covers what other classes can see of it, apart from what it inherits
   * @param behaviour covers all of it but line numbers, which a comment would change
   */
  private record Shape(long digest, List<String> supertypes, String behaviour)
      implements Serializable {}

  /**
   * A compiled source: the classes that it gave, and the interfaces that it was compiled against.
   */
  private record Unit(long text, Map<String, Shape> classes, Map<String, Long> uses)
      implements Serializable {}

  private final Path build;
  private final String name;
  private final Path classes;
  private final Map<String, Unit> units;
  private final Map<String, Shape> shapes = new HashMap<>();
  private String classPath;

  private Rebuild(Path build, String name) throws IOException {
    this.build = build;
    this.name = name;
    classes = Files.createDirectories(build.resolve(name + ".classes"));
    units = readIndex(name);
    units.values().forEach(unit -> shapes.putAll(unit.classes()));
    classPath = classes.toString();
    for (Path library : filesUnder(build.resolve("libraries"))) {
      classPath += ":" + library;
    }
  }

  public static void main(String[] args) throws IOException {
    var rebuild = new Rebuild(Path.of(args[0]), args[1]);
    if (args.length > 3) {
      rebuild.dependOn(args[3]);
    }
    System.exit(rebuild.run(Path.of(args[2])) ? 0 : 1);
  }

  private void dependOn(String upstream) {
    readIndex(upstream).values().forEach(unit -> shapes.putAll(unit.classes()));
    classPath += ":" + build.resolve(upstream + ".jar");
  }

  private boolean run(Path sources) throws IOException {
    var texts = new TreeMap<String, Long>();
    for (Path file : filesUnder(sources)) {
      if (file.toString().endsWith(".java")) {
        texts.put(file.toString(), checksum(Files.readAllBytes(file)));
      }
    }
    List.copyOf(units.keySet()).stream().filter(s -> !texts.containsKey(s)).forEach(this::forget);
    while (true) {
      List<String> stale = texts.keySet().stream().filter(s -> isStale(s, texts.get(s))).toList();
      stale.forEach(this::forget);
      writeIndex();
      removeOrphans();
      if (stale.isEmpty()) {
        pack();
        return true;
      }
      if (!compile(stale, texts)) {
        return false;
      }
    }
  }

  private boolean isStale(String source, long text) {
    Unit unit = units.get(source);
    return unit == null
        || unit.text() != text
        || unit.uses().entrySet().stream().anyMatch(u -> interfaceOf(u.getKey()) != u.getValue());
  }

  private long interfaceOf(String className) {
    Shape shape = shapes.get(className);
    if (shape == null) {
      return 0;
    }
    long digest = shape.digest();
    for (String supertype : shape.supertypes()) {
      digest = digest * 31 + interfaceOf(supertype);
    }
    return digest;
  }

  private void forget(String source) {
    Unit unit = units.remove(source);
    if (unit != null) {
      shapes.keySet().removeAll(unit.classes().keySet());
    }
  }

  private void removeOrphans() throws IOException {
    for (Path file : filesUnder(classes)) {
      if (!shapes.containsKey(classes.relativize(file).toString().replace(".class", ""))) {
        Files.delete(file);
      }
    }
  }

  private boolean compile(List<String> sources, Map<String, Long> texts) throws IOException {
    var javac = ToolProvider.getSystemJavaCompiler();
    var standard = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    var origins = new HashMap<String, String>();
    var recorder =
        new ForwardingJavaFileManager<>(standard) {
          @Override
          public JavaFileObject getJavaFileForOutput(
              Location location, String className, JavaFileObject.Kind kind, FileObject source)
              throws IOException {
            origins.put(className.replace('.', '/'), source.getName());
            return super.getJavaFileForOutput(location, className, kind, source);
          }
        };
    // Inline concatenation spares the compiler a bootstrap at each site, which it pays for at
    // start.
    var options =
        List.of("-proc:none", "-XDstringConcat=inline", "-d", classes.toString(), "-cp", classPath);
    var inputs = standard.getJavaFileObjectsFromStrings(sources);
    if (!javac.getTask(null, recorder, null, options, null, inputs).call()) {
      return false;
    }
    sources.forEach(s -> units.put(s, new Unit(texts.get(s), new HashMap<>(), new HashMap<>())));
    for (var origin : origins.entrySet()) {
      ClassModel model = ClassFile.of().parse(classes.resolve(origin.getKey() + ".class"));
      Unit unit = units.get(origin.getValue());
      Shape shape = shapeOf(model);
      unit.classes().put(origin.getKey(), shape);
      shapes.put(origin.getKey(), shape);
      for (PoolEntry entry : model.constantPool()) {
        if (entry instanceof Utf8Entry text) {
          CLASS_NAME.matcher(text).results().forEach(match -> unit.uses().put(match.group(), 0L));
        }
      }
    }
    sources.forEach(s -> units.get(s).uses().replaceAll((used, _) -> interfaceOf(used)));
    return true;
  }

  private static Shape shapeOf(ClassModel model) {
    var supertypes = new ArrayList<String>();
    model.superclass().ifPresent(type -> supertypes.add(type.asInternalName()));
    model.interfaces().forEach(type -> supertypes.add(type.asInternalName()));
    var text = new StringBuilder().append(model.flags().flagsMask()).append(supertypes);
    describe(model, text);
    for (var field : model.fields()) {
      if (!field.flags().has(AccessFlag.PRIVATE)
          || model.findAttribute(Attributes.record()).isPresent()) {
        text.append(field.flags().flagsMask()).append(field.fieldName()).append(field.fieldType());
        describe(field, text);
      }
    }
    for (var method : model.methods()) {
      if (!method.flags().has(AccessFlag.PRIVATE)) {
        text.append(method.flags().flagsMask()).append(method.methodName());
        describe(method, text.append(method.methodType()));
      }
    }
    byte[] withoutLines =
        WITHOUT_LINES.transformClass(
            model, ClassTransform.transformingMethodBodies(Rebuild::dropLines));
    long digest = checksum(text.toString().getBytes(StandardCharsets.UTF_8));
    return new Shape(digest, supertypes, sha256(withoutLines));
  }

  private static void dropLines(CodeBuilder code, CodeElement element) {
    if (!(element instanceof LineNumber)) {
      code.with(element);
    }
  }

  private static void describe(AttributedElement element, StringBuilder text) {
    element.findAttribute(Attributes.signature()).ifPresent(a -> text.append(a.signature()));
    element
        .findAttribute(Attributes.constantValue())
        .ifPresent(a -> text.append(a.constant().constantValue()));
    element
        .findAttribute(Attributes.exceptions())
        .ifPresent(a -> a.exceptions().forEach(e -> text.append(e.name())));
    element
        .findAttribute(Attributes.permittedSubclasses())
        .ifPresent(a -> a.permittedSubclasses().forEach(e -> text.append(e.name())));
  }

  /** Writes the jar, with a digest of each Java package in the entry {@code NAME.digest}. */
  private void pack() throws IOException {
    Path jar = build.resolve(name + ".jar");
    Path temporary = build.resolve(name + ".jar.new");
    var packages = new TreeMap<String, StringBuilder>();
    try (var zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(temporary)))) {
      for (Path file : filesUnder(classes)) {
        String entry = classes.relativize(file).toString();
        store(zip, entry, Files.readAllBytes(file));
        packages
            .computeIfAbsent(
                entry.substring(0, entry.lastIndexOf('/') + 1), _ -> new StringBuilder())
            .append(shapes.get(entry.replace(".class", "")).behaviour());
      }
      var digests = new StringBuilder();
      packages.forEach(
          (folder, content) ->
              digests.append(
                  folder
                      + " "
                      + sha256(content.toString().getBytes(StandardCharsets.UTF_8))
                      + "\n"));
      store(zip, name + ".digest", digests.toString().getBytes(StandardCharsets.UTF_8));
    }
    if (Files.exists(jar) && Files.mismatch(jar, temporary) < 0) {
      Files.delete(temporary);
    } else {
      Files.move(temporary, jar, ATOMIC_MOVE);
    }
  }

  private static void store(ZipOutputStream zip, String path, byte[] bytes) throws IOException {
    var entry = new ZipEntry(path);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(checksum(bytes));
    entry.setTime(0);
    zip.putNextEntry(entry);
    zip.write(bytes);
  }

  @SuppressWarnings("unchecked")
  private Map<String, Unit> readIndex(String owner) {
    Path index = build.resolve(owner + ".index");
    try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(index)))) {
      return (Map<String, Unit>) in.readObject();
    } catch (IOException | ClassNotFoundException _) {
      return new HashMap<>(); // Without an index, everything is compiled.
    }
  }

  private void writeIndex() throws IOException {
    Path index = build.resolve(name + ".index");
    try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(index)))) {
      out.writeObject(units);
    }
  }

  private static List<Path> filesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static long checksum(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
