package lathe.go.types;

import java.util.Comparator;
import java.util.List;
import lathe.go.syntax.Directive;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** An entity that an identifier denotes. Symbols compare by reference. */
public abstract sealed class Symbol
    permits Var, Const, Func, TypeName, Builtin, Nil, Label, PackageName {

  /** The order of method tables: exported names first, then by name, then by package path. */
  public static final Comparator<Symbol> METHOD_ORDER = (a, b) -> a.compareName(b.pkg, b.name);

  private final String name;
  private final @Nullable GoPackage pkg;
  private final Position position;
  private @Nullable Type type;
  private List<Directive> directives = List.of();

  Symbol(String name, @Nullable GoPackage pkg, Position position) {
    this.name = name;
    this.pkg = pkg;
    this.position = position;
  }

  /** Returns the name, which is empty for an unnamed parameter. */
  public String name() {
    return name;
  }

  /** Returns the declaring package, or null for what is predeclared or made by the compiler. */
  public @Nullable GoPackage pkg() {
    return pkg;
  }

  public @Nullable String packagePath() {
    return pkg == null ? null : pkg.path();
  }

  public Position position() {
    return position;
  }

  /** Returns the type, which is invalid until it is set and for what has none, such as a label. */
  public Type type() {
    return type == null ? BasicType.INVALID : type;
  }

  public boolean hasType() {
    return type != null;
  }

  public void setType(Type type) {
    this.type = type;
  }

  /** Returns the directives that precede the declaration. */
  public List<Directive> directives() {
    return directives;
  }

  public void setDirectives(List<Directive> directives) {
    this.directives = directives;
  }

  /** Tells whether a directive such as {@code go:noinline} precedes the declaration. */
  public boolean hasDirective(String directive) {
    return Directive.contains(directives(), directive);
  }

  public boolean isBlank() {
    return name.equals("_");
  }

  public boolean isExported() {
    return isExported(name);
  }

  public static boolean isExported(String name) {
    return !name.isEmpty() && Character.getType(name.codePointAt(0)) == Character.UPPERCASE_LETTER;
  }

  /** Tells whether code in {@code from} means this field or method by {@code spelling}. */
  public boolean answersTo(@Nullable GoPackage from, String spelling) {
    return name.equals(spelling) && (isExported() || pathOf(pkg).equals(pathOf(from)));
  }

  int compareName(@Nullable GoPackage from, String spelling) {
    boolean exported = isExported();
    if (exported != isExported(spelling)) {
      return exported ? -1 : 1;
    }
    int order = compareCodePoints(name, spelling);
    return order != 0 || exported ? order : pathOf(pkg).compareTo(pathOf(from));
  }

  /** Orders as UTF-8 bytes do, which {@link String#compareTo} does not for surrogates. */
  private static int compareCodePoints(String a, String b) {
    for (int i = 0; i < a.length() && i < b.length(); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }

  private static String pathOf(@Nullable GoPackage pkg) {
    return pkg == null ? "" : pkg.path();
  }

  @Override
  public String toString() {
    return name;
  }
}
