package lathe.go.lower;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static lathe.ir.Constant.word;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import lathe.go.constant.Str;
import lathe.go.syntax.Directive;
import lathe.go.types.ArrayType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Value;

/** Gives the variables that have a {@code go:embed} directive their files. */
final class Embedding {
  /** Package embed searches its files by directory, and then by name. */
  private static final Comparator<String> FILE_ORDER =
      Comparator.comparing(Embedding::directory).thenComparing(Embedding::base);

  private Embedding() {}

  static void fill(Unit unit, Global global, Var variable) {
    Set<String> names = new TreeSet<>();
    for (Directive directive : variable.directives()) {
      for (String pattern :
          directive.name().equals("go:embed") ? directive.arguments() : List.<String>of()) {
        List<String> matches = unit.options.embeds().patterns().get(pattern);
        if (matches == null) {
          unit.diagnostics.error(
              directive.position(),
              "invalid go:embed: build system did not map pattern: " + pattern);
          return;
        }
        names.addAll(matches);
      }
    }
    Type type = variable.type();
    try {
      if (type.underlying() instanceof StructType fileSystem) {
        global.fields.add(new Global.Field.Cell(0, fileList(unit, fileSystem, names)));
      } else if (names.size() != 1) {
        unit.diagnostics.error(
            variable.position(), "invalid go:embed: multiple files for type " + type);
      } else {
        String data = read(unit, names.iterator().next());
        Operand value =
            Types.isString(type) ? ConstantValues.string(data) : StaticData.bytes(unit, type, data);
        StaticData.write(unit, global, 0, value);
      }
    } catch (IOException e) {
      unit.diagnostics.error(variable.position(), "embed: cannot read " + e.getMessage());
    }
  }

  /** Returns the address of the slice of files that an embed.FS points to. */
  private static Constant fileList(Unit unit, StructType fileSystem, Set<String> names)
      throws IOException {
    Map<String, String> files = new TreeMap<>(FILE_ORDER);
    for (String name : names) {
      String bytes = Str.of(name).latin1();
      files.put(bytes, read(unit, name));
      for (int slash = bytes.indexOf('/'); slash >= 0; slash = bytes.indexOf('/', slash + 1)) {
        files.put(bytes.substring(0, slash + 1), "");
      }
    }
    Type slice = Types.withoutPointer(fileSystem.field(0).type());
    Type file = Slices.elementOf(slice);
    Global table = unit.addAnonymous(unit.shapes.layout(new ArrayType(file, files.size())), true);
    long offset = 0;
    for (Map.Entry<String, String> entry : files.entrySet()) {
      StaticData.write(unit, table, offset, ConstantValues.string(entry.getKey()));
      StaticData.write(
          unit,
          table,
          offset + unit.shapes.offsetOf(file, 1),
          ConstantValues.string(entry.getValue()));
      offset += unit.shapes.sizeOf(file);
    }
    Value count = word(files.size());
    return StaticData.readOnlyCopy(unit, Operand.of(slice, table.address(), count, count));
  }

  private static String read(Unit unit, String name) throws IOException {
    return Files.readString(
        Path.of(unit.options.embeds().files().getOrDefault(name, name)), ISO_8859_1);
  }

  private static String withoutSlash(String name) {
    return name.endsWith("/") ? name.substring(0, name.length() - 1) : name;
  }

  private static String directory(String name) {
    int slash = withoutSlash(name).lastIndexOf('/');
    return slash < 0 ? "." : name.substring(0, slash);
  }

  private static String base(String name) {
    String path = withoutSlash(name);
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
