package lathe.go.cgo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lathe.clang.CType;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.source.Diagnostics;

/** Implements {@code -godefs}: a file with the definitions of C's types and constants in place. */
public final class Godefs {
  private static final Pattern MAPPING = Pattern.compile("(?m)^//\\s*\\+godefs map (\\S+) (.+)$");

  /** The Go types that stand for structs and typedefs, by {@link #keyOf}. */
  private final Map<String, String> goNames = new HashMap<>();

  private final Map<String, String> mappings = new HashMap<>();

  private Godefs() {}

  /** Returns Go that needs no cgo. */
  public static String translate(Cgo.Input input, Cgo.Options options, Diagnostics diagnostics) {
    var file = new CgoFile(input.path(), input.source(), diagnostics);
    if (diagnostics.hasErrors()) {
      return "";
    }
    try (Probes probes = Cgo.probe(file, file.names(), options, diagnostics)) {
      if (!diagnostics.hasErrors()) {
        new Godefs().replaceUses(file, probes, diagnostics);
      }
    }
    // What precedes the package clause keeps the input out of builds.
    file.text.replace(0, file.text.offsetOf(file.syntax.position()), "");
    for (Decl.Import declaration : file.imports) {
      Expr.BasicLit path = declaration.path();
      int end = file.text.offsetOf(path.position()) + path.text().length();
      Preamble preamble = Preamble.of(file.text, path);
      boolean insideGroup = file.text.slice(preamble.start(), end).matches("(?s).*\\(\\s*\"C\"");
      file.text.replace(insideGroup ? preamble.importStart() : preamble.start(), end, "");
    }
    return file.text.edited().replaceAll("\n{3,}", "\n\n");
  }

  private void replaceUses(CgoFile file, Probes probes, Diagnostics diagnostics) {
    MAPPING.matcher(file.text.content).results().forEach(m -> mappings.put(m.group(1), m.group(2)));
    var defining = new HashSet<Expr>();
    for (Decl declaration : file.syntax.decls()) {
      if (declaration instanceof Decl.TypeDecl type
          && CgoFile.nameInC(type.type()).flatMap(probes::meaningOf).orElse(null)
              instanceof Meaning.Type(CType c)) {
        goNames.putIfAbsent(keyOf(c.resolved()), type.name().value());
        defining.add(type.type());
      }
    }
    for (CgoFile.Use use : file.uses) {
      try {
        String text =
            switch (probes.meaningOf(use.name()).orElse(null)) {
              case Meaning.Constant constant -> constant.literal();
              case Meaning.Type(CType type)
                  when defining.contains(use.selector())
                      && type.resolved().kind() == CType.Kind.STRUCT ->
                  struct(type.resolved(), "").text();
              case Meaning.Type(CType type) -> translate(type, "").text();
              case null, default ->
                  throw new Untranslatable("C." + use.name() + " is neither a type nor a constant");
            };
        file.replace(use, _ -> text);
      } catch (Untranslatable e) {
        diagnostics.error(use.selector().start(), String.valueOf(e.getMessage()));
      }
    }
  }

  private static String keyOf(CType type) {
    return type.kind() == CType.Kind.STRUCT ? type.declaration().type().spelling() : "";
  }

  private GoType translate(CType declared, String indent) {
    CType type = declared.resolved();
    GoType plain =
        switch (type.kind()) {
          case VOID -> GoType.bytes(1).named("byte");
          case FUNCTION -> GoType.bytes(0);
          case POINTER ->
              GoType.word(CgoTypes.isHandle(declared) ? "uintptr" : "*" + pointee(type.element()));
          case ARRAY -> translate(type.element(), indent).array(type.length());
          case UNION -> GoType.bytes(Math.max(type.size(), 0));
          case STRUCT -> {
            GoType struct = struct(type, indent);
            yield struct.named(goNames.getOrDefault(keyOf(type), struct.text()));
          }
          default -> GoType.number(type);
        };
    String name =
        switch (declared.kind()) {
          case TYPEDEF -> declared.typedefName();
          case STRUCT, UNION -> declared.unqualified().spelling().replace(' ', '_');
          default -> "";
        };
    return plain.named(mappings.getOrDefault(name, plain.text()));
  }

  /** A struct that Go has no name for may lead back to itself, so it is left opaque. */
  private String pointee(CType declared) {
    CType type = declared.resolved();
    return switch (type.kind()) {
      case STRUCT -> goNames.getOrDefault(keyOf(type), "[0]byte");
      case ARRAY -> "[" + type.length() + "]" + pointee(type.element());
      default -> translate(declared, "").text();
    };
  }

  private GoType struct(CType type, String indent) {
    if (type.size() < 0) {
      return GoType.bytes(0);
    }
    List<CType.Field> fields = type.fields().stream().map(Godefs::promoted).toList();
    var layout =
        new StructLayout(
            fields,
            type.size(),
            true,
            field -> {
              try {
                return translate(field, indent + "\t");
              } catch (Untranslatable _) {
                return null;
              }
            });
    String prefix = commonPrefix(fields);
    var text = new StringBuilder("struct {\n");
    var taken = new HashSet<String>();
    int paddings = 0;
    int anonymous = 0;
    for (StructLayout.Member member : layout.members()) {
      String name = member.name() == null ? "Pad_cgo_" + paddings++ : member.name();
      name = name.isEmpty() ? "Anon" + anonymous++ : exported(name, prefix);
      while (!taken.add(name)) {
        name += "_";
      }
      text.append("%s\t%s %s\n".formatted(indent, name, member.type().text()));
    }
    return layout.as(text.append(indent).append('}').toString());
  }

  /** The first member of an anonymous union takes the union's place. */
  private static CType.Field promoted(CType.Field field) {
    if (!field.name().isEmpty() || field.type().kind() != CType.Kind.UNION) {
      return field;
    }
    return field.type().fields().stream()
        .findFirst()
        .map(
            first ->
                new CType.Field(first.name(), first.type(), field.offset(), first.isBitField()))
        .orElse(field);
  }

  /** Returns the "st_" of st_size and st_mode, or nothing if the fields differ in it. */
  private static String commonPrefix(List<CType.Field> fields) {
    List<String> prefixes =
        fields.stream()
            .map(CType.Field::name)
            .filter(name -> name.indexOf('_') > 0 && !name.startsWith("orig_"))
            .map(name -> name.substring(0, name.indexOf('_') + 1))
            .distinct()
            .toList();
    if (prefixes.size() != 1) {
      return "";
    }
    String prefix = prefixes.getFirst();
    Set<String> names = fields.stream().map(CType.Field::name).collect(Collectors.toSet());
    boolean collides = names.stream().anyMatch(name -> names.contains(prefix + name));
    return collides ? "" : prefix;
  }

  private static String exported(String name, String prefix) {
    String rest =
        name.startsWith(prefix) && !name.equals(prefix) ? name.substring(prefix.length()) : name;
    return Character.isLetter(rest.charAt(0))
        ? Character.toUpperCase(rest.charAt(0)) + rest.substring(1)
        : "X" + rest;
  }
}
