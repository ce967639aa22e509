package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.go.release.Change;
import lathe.go.release.GoRelease;
import lathe.source.Diagnostics;
import lathe.source.Position;
import lathe.source.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * Collects directive comments until the parser says what follows them, and reports those that stand
 * in the wrong place. Directives that Lathe does not know are kept or dropped silently.
 */
final class Directives {
  private static final String BUILD = "go:build";
  private static final String EMBED = "go:embed";
  private static final String LINKNAME = "go:linkname";
  private static final String MISPLACED = "misplaced compiler directive";

  private static final Set<String> FOR_FUNCTIONS =
      Set.of(
          "go:cgo_unsafe_args",
          "go:nocheckptr",
          "go:noescape",
          "go:noinline",
          "go:norace",
          "go:nosplit",
          "go:nowritebarrier",
          "go:nowritebarrierrec",
          "go:registerparams",
          "go:systemstack",
          "go:uintptrescapes",
          "go:uintptrkeepalive",
          "go:yeswritebarrierrec");

  private static final Pattern PLAIN_WORD = Pattern.compile("\\G\\s*(\\S+)");
  private static final Pattern QUOTABLE_WORD =
      Pattern.compile("\\G\\s*(\"(?:[^\"\\\\]++|\\\\.)*+\"|`[^`]*`|[^\\s\"`]\\S*)(?=\\s|$)");

  private final Cursor cursor;
  private final List<Directive> pending = new ArrayList<>();
  private final List<Directive> fileWide = new ArrayList<>();
  private boolean beforePackageClause = true;
  private @Nullable String goVersion;

  Directives(Cursor cursor) {
    this.cursor = cursor;
  }

  /** Considers the comment at {@code position}, whose text after the slashes is {@code body}. */
  void lineComment(Position position, String body, boolean aloneOnLine) {
    if (body.startsWith(LineDirective.PREFIX) && position.physicalColumn() == 1) {
      new LineDirective(cursor, position, body).applyAt(position.physicalLine() + 1, 1);
    } else if (body.startsWith("go:") || body.startsWith("lathe:")) {
      Position text = position.plusColumns("//".length());
      if (aloneOnLine) {
        add(text, body);
      } else if (body.startsWith("go:")) {
        cursor.error(text, MISPLACED);
      }
    }
  }

  /** Considers the general comment that the cursor has just passed. */
  void generalComment(Position position, String body) {
    if (body.startsWith(LineDirective.PREFIX)) {
      Position end = cursor.position();
      new LineDirective(cursor, position, body).applyAt(end.physicalLine(), end.physicalColumn());
    }
  }

  private void add(Position position, String body) {
    String name = body.split("\\s", 2)[0];
    String rest = body.substring(name.length()).strip();
    if (name.equals("go:linknamestd") && cursor.release.has(Change.LINKNAMESTD)) {
      name = LINKNAME;
    }
    boolean isCgo = name.startsWith("go:cgo_") && !FOR_FUNCTIONS.contains(name);
    List<String> arguments = words(rest, isCgo || name.equals(EMBED));
    if (arguments == null) {
      cursor.error(position, "invalid quoted string in //" + name + ": " + rest);
    } else if (name.equals(EMBED) && arguments.isEmpty()) {
      cursor.error(position, "usage: //go:embed pattern...");
    } else if (name.equals(LINKNAME) && arguments.size() > 2) {
      cursor.error(position, "usage: //go:linkname localname [linkname]");
    } else if (name.equals(BUILD) && beforePackageClause) {
      goVersion = BuildConstraint.leastVersion(rest);
    } else {
      boolean isFileWide = isCgo || (name.equals(LINKNAME) && !arguments.isEmpty());
      (isFileWide ? fileWide : pending).add(new Directive(position, name, arguments));
    }
  }

  /** Splits at spaces; returns null if {@code quotable} and the quoting is malformed. */
  private static @Nullable List<String> words(String text, boolean quotable) {
    List<String> words = new ArrayList<>();
    Matcher matcher = (quotable ? QUOTABLE_WORD : PLAIN_WORD).matcher(text);
    int end = 0;
    while (matcher.find()) {
      String word = matcher.group(1);
      boolean quoted = quotable && (word.startsWith("\"") || word.startsWith("`"));
      if (quoted && !isWellFormed(word)) {
        return null;
      }
      words.add(quoted ? Escapes.stringText(word) : word);
      end = matcher.end();
    }
    return end == text.length() ? List.copyOf(words) : null;
  }

  private static boolean isWellFormed(String literal) {
    Cursor trial = new Cursor(SourceFile.of("", literal), GoRelease.NEWEST, new Diagnostics());
    if (literal.startsWith("\"")) {
      new QuotedScanner(trial).scanString(trial.position());
    }
    return trial.errorCount() == 0;
  }

  /** Notes that the package clause has been reached. */
  void endHeader() {
    beforePackageClause = false;
    discard();
  }

  /** Drops the pending directives: what follows takes none. */
  void discard() {
    take(Set.of());
  }

  List<Directive> takeForFunction() {
    return take(FOR_FUNCTIONS);
  }

  List<Directive> takeForVariable() {
    return take(Set.of(EMBED));
  }

  List<Directive> takeForType() {
    return take(Set.of());
  }

  private List<Directive> take(Set<String> allowed) {
    if (pending.isEmpty()) {
      return List.of();
    }
    List<Directive> taken = List.copyOf(pending);
    pending.clear();
    for (Directive directive : taken) {
      String name = directive.name();
      boolean known = FOR_FUNCTIONS.contains(name) || name.equals(BUILD) || name.equals(EMBED);
      if (known && !allowed.contains(name)) {
        cursor.error(
            directive.position(), name.equals(EMBED) ? "misplaced go:embed directive" : MISPLACED);
      }
    }
    return taken;
  }

  /** Reports a {@code go:embed} directive that cannot apply to {@code decl}. */
  void checkEmbed(Decl.Var decl, List<Decl.Import> imports, boolean insideFunction) {
    for (Directive directive : decl.directives()) {
      if (directive.name().equals(EMBED)) {
        String problem = embedProblem(decl, imports, insideFunction);
        if (problem != null) {
          cursor.error(directive.position(), "go:embed " + problem);
        }
        return;
      }
    }
  }

  private static @Nullable String embedProblem(
      Decl.Var decl, List<Decl.Import> imports, boolean insideFunction) {
    if (!isImported("embed", imports)) {
      return "requires import \"embed\" (or import _ \"embed\", if package is not used)";
    }
    if (decl.names().size() > 1) {
      return "cannot apply to multiple vars";
    }
    if (!decl.values().isEmpty()) {
      return "cannot apply to var with initializer";
    }
    return insideFunction ? "cannot apply to var inside func" : null;
  }

  /** Returns the directives that apply to the whole file, which has the given imports. */
  List<Directive> finish(List<Decl.Import> imports) {
    discard();
    boolean importsUnsafe = isImported("unsafe", imports);
    for (Directive directive : fileWide) {
      if (directive.name().equals(LINKNAME) && !importsUnsafe) {
        cursor.error(
            directive.position(), "//go:linkname only allowed in Go files that import \"unsafe\"");
      }
    }
    return List.copyOf(fileWide);
  }

  private static boolean isImported(String path, List<Decl.Import> imports) {
    return imports.stream().anyMatch(decl -> Escapes.stringText(decl.path().text()).equals(path));
  }

  @Nullable String goVersion() {
    return goVersion;
  }
}
