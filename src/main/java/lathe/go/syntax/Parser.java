package lathe.go.syntax;

import java.util.List;
import lathe.go.release.GoRelease;
import lathe.source.Diagnostics;
import lathe.source.Position;
import lathe.source.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * Parses one file by recursive descent. An instance is the state that the parsers of the parts of
 * the grammar share.
 */
public final class Parser {
  /** The greatest depth of nested expressions, types and statements. */
  public static final int MAX_DEPTH = 100_000;

  final GoRelease release;
  final Directives directives;
  final Tokens tokens;
  final Nesting nesting = new Nesting();

  private final ExprParser expressions;
  private final TypeParser types;
  private final SignatureParser signatures;
  private final StmtParser statements;
  private final DeclParser declarations;

  private Parser(Cursor cursor) {
    release = cursor.release;
    directives = new Directives(cursor);
    tokens = new Tokens(cursor, directives);
    expressions = new ExprParser(this);
    types = new TypeParser(this);
    signatures = new SignatureParser(this);
    statements = new StmtParser(this);
    declarations = new DeclParser(this);
  }

  /** Parses as the newest release does, which accepts whatever the others accept. */
  public static GoFile parse(SourceFile file, Diagnostics diagnostics) {
    return parse(file, GoRelease.NEWEST, diagnostics);
  }

  /**
   * Returns the tree of {@code file}. After errors it holds whatever could be recovered, and its
   * package is named {@code _} if even that could not.
   */
  public static GoFile parse(SourceFile file, GoRelease release, Diagnostics diagnostics) {
    Position start = Position.of(file.name(), 1, 1);
    String encoding = wideEncoding(file.content());
    if (encoding != null) {
      diagnostics.error(start, "the file is encoded in " + encoding + "; save it as UTF-8");
      return emptyFile(start);
    }
    Parser parser = new Parser(new Cursor(file, release, diagnostics));
    try {
      return parser.declarations.sourceFile();
    } catch (Nesting.TooDeepException | StackOverflowError _) {
      diagnostics.error(parser.tokens.position(), "exceeded max nesting depth");
      return emptyFile(start);
    }
  }

  /** Recognises UTF-16 and UTF-32 by a byte-order mark or by the zeros that pad ASCII. */
  private static @Nullable String wideEncoding(byte[] bytes) {
    if (bytes.length < 4) {
      return null;
    }
    if ((bytes[0] == 0 && bytes[1] == 0) != (bytes[2] == 0 && bytes[3] == 0)) {
      return "UTF-32";
    }
    int first = ((bytes[0] & 0xFF) << 8) | (bytes[1] & 0xFF);
    boolean padded = (bytes[0] == 0 && bytes[2] == 0) != (bytes[1] == 0 && bytes[3] == 0);
    return first == 0xFEFF || first == 0xFFFE || padded ? "UTF-16" : null;
  }

  static GoFile emptyFile(Position at) {
    return new GoFile(at, new Expr.Name(at, "_"), null, List.of(), List.of(), List.of(), at);
  }

  ExprParser expressions() {
    return expressions;
  }

  TypeParser types() {
    return types;
  }

  SignatureParser signatures() {
    return signatures;
  }

  StmtParser statements() {
    return statements;
  }

  DeclParser declarations() {
    return declarations;
  }
}
