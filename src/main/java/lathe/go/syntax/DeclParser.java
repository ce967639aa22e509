package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import lathe.go.release.Change;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Parses a source file and the declarations in it. */
final class DeclParser {
  /** The first type parameter of a type declaration, recovered from an expression. */
  private record FirstParameter(Expr.Name name, @Nullable Expr constraint) {}

  private final Parser parser;
  private final Tokens tokens;
  private final Directives directives;
  private final List<Decl.Import> imports = new ArrayList<>();

  DeclParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
    this.directives = parser.directives;
  }

  /** SourceFile = PackageClause ";" { ImportDecl ";" } { TopLevelDecl ";" }. */
  GoFile sourceFile() {
    Position start = tokens.position();
    if (!tokens.at(Token.PACKAGE)) {
      tokens.syntaxError("package statement must be first");
      return Parser.emptyFile(start);
    }
    boolean wasClean = !tokens.hasErrors();
    directives.endHeader();
    tokens.take();
    boolean named = tokens.at(Token.NAME);
    Expr.Name name = tokens.name();
    boolean ended = tokens.at(Token.SEMICOLON);
    tokens.expect(Token.SEMICOLON);
    if (!wasClean || !named || !ended) {
      return Parser.emptyFile(start);
    }
    List<Decl> decls = topLevelDecls();
    return new GoFile(
        start,
        name,
        directives.goVersion(),
        List.copyOf(imports),
        decls,
        directives.finish(imports),
        tokens.position());
  }

  private List<Decl> topLevelDecls() {
    List<Decl> decls = new ArrayList<>();
    Token previous = Token.IMPORT;
    while (!tokens.at(Token.EOF)) {
      if (tokens.at(Token.IMPORT) && previous != Token.IMPORT) {
        tokens.syntaxError("imports must appear before other declarations");
      }
      previous = tokens.current();
      switch (previous) {
        case IMPORT -> specifications(this::importSpec);
        case CONST, TYPE, VAR -> decls.addAll(declaration());
        case FUNC -> decls.add(functionDecl());
        default -> {
          boolean strayBody =
              tokens.at(Token.LEFT_BRACE)
                  && !decls.isEmpty()
                  && decls.getLast() instanceof Decl.Func function
                  && function.body() == null;
          tokens.syntaxError(
              strayBody
                  ? "unexpected semicolon or newline before {"
                  : "non-declaration statement outside function body");
          skipToDeclaration();
          continue;
        }
      }
      directives.discard();
      if (!tokens.at(Token.EOF) && !tokens.accept(Token.SEMICOLON)) {
        tokens.unexpected("after top level declaration");
        skipToDeclaration();
      }
    }
    return List.copyOf(decls);
  }

  private void skipToDeclaration() {
    tokens.skipTo(Token.IMPORT, Token.CONST, Token.TYPE, Token.VAR, Token.FUNC);
  }

  /** Declaration = ConstDecl | TypeDecl | VarDecl. */
  List<Decl> declaration() {
    List<Decl> decls = new ArrayList<>();
    switch (tokens.current()) {
      case CONST -> specifications(() -> decls.add(constSpec(decls)));
      case TYPE -> specifications(() -> decls.add(typeSpec()));
      default -> specifications(() -> decls.add(varSpec()));
    }
    return List.copyOf(decls);
  }

  /** Parses a keyword and then Spec | "(" { Spec ";" } ")". */
  private void specifications(Runnable spec) {
    tokens.take();
    if (!tokens.at(Token.LEFT_PAREN)) {
      spec.run();
      return;
    }
    directives.discard();
    tokens.take();
    tokens.list("grouped declaration", Token.SEMICOLON, Token.RIGHT_PAREN, spec);
  }

  /** ImportSpec = [ "." | PackageName ] ImportPath. */
  private void importSpec() {
    directives.discard();
    Position start = tokens.position();
    Expr.Name name =
        switch (tokens.current()) {
          case NAME -> tokens.name();
          case DOT -> new Expr.Name(tokens.take(), ".");
          default -> null;
        };
    if (!tokens.at(Token.LITERAL)) {
      tokens.syntaxError("missing import path");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_PAREN);
    } else if (tokens.literal() instanceof Expr.BasicLit path) {
      if (path.kind() == LiteralKind.STRING) {
        imports.add(new Decl.Import(start, name, path));
      } else {
        tokens.syntaxError(path.position(), "import path must be a string");
      }
    }
  }

  /** ConstSpec = IdentifierList [ [ Type ] "=" ExpressionList ]. */
  private Decl constSpec(List<Decl> earlier) {
    directives.discard();
    Position start = tokens.position();
    List<Expr.Name> names = tokens.namesAfter(tokens.name());
    Expr type = parser.types().optionalType();
    List<Expr> values = initializers();
    Decl.Const inherited = null;
    if (type == null && !earlier.isEmpty() && earlier.getLast() instanceof Decl.Const last) {
      boolean lastIsBare = last.type() == null && last.values().isEmpty();
      inherited = !values.isEmpty() ? null : lastIsBare ? last.inherited() : last;
    }
    return new Decl.Const(start, names, type, values, earlier.size(), inherited);
  }

  /** VarSpec = IdentifierList ( Type [ "=" ExpressionList ] | "=" ExpressionList ). */
  private Decl varSpec() {
    List<Directive> attached = directives.takeForVariable();
    Position start = tokens.position();
    List<Expr.Name> names = tokens.namesAfter(tokens.name());
    Expr type = tokens.at(Token.ASSIGN) || tokens.at(Token.DEFINE) ? null : parser.types().type();
    Decl.Var decl = new Decl.Var(start, attached, names, type, initializers());
    directives.checkEmbed(decl, imports, tokens.isInsideFunction());
    return decl;
  }

  private List<Expr> initializers() {
    return acceptAssign() ? parser.expressions().expressionList() : List.of();
  }

  private boolean acceptAssign() {
    if (tokens.at(Token.DEFINE)) {
      tokens.expect(Token.ASSIGN);
      return true;
    }
    return tokens.accept(Token.ASSIGN);
  }

  /** TypeSpec = identifier [ TypeParameters ] [ "=" ] Type. */
  private Decl typeSpec() {
    List<Directive> attached = directives.takeForType();
    Expr.Name name = tokens.name();
    List<Field> typeParameters = List.of();
    Expr type = null;
    if (tokens.at(Token.LEFT_BRACKET)) {
      Position open = tokens.take();
      if (tokens.at(Token.NAME)) {
        // An array length or type parameters: read an expression, then see which it can be. A
        // bracket after the name begins a constraint, as no constant expression has an index.
        Expr.Name first = tokens.name();
        Expr expr =
            tokens.at(Token.LEFT_BRACKET) ? first : parser.expressions().expressionAfter(first);
        FirstParameter parameter = asParameter(expr, tokens.at(Token.COMMA));
        if (parameter == null || (expr instanceof Expr.Name && tokens.at(Token.RIGHT_BRACKET))) {
          type = parser.types().arrayType(open, expr);
        } else {
          typeParameters =
              parser.signatures().typeParametersAfter(parameter.name(), parameter.constraint());
        }
      } else {
        type = parser.types().arrayOrSliceType(open);
      }
    }
    boolean isAlias = type == null && acceptAssign();
    return new Decl.TypeDecl(
        name.position(),
        attached,
        name,
        typeParameters,
        isAlias,
        type == null ? declaredType() : type);
  }

  private Expr declaredType() {
    Expr type = parser.types().optionalType();
    if (type == null) {
      type = tokens.bad();
      tokens.unexpected("in type declaration");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_PAREN);
    }
    return type;
  }

  /**
   * Rereads {@code P *C}, {@code P (C)} or {@code P *C | D} as a parameter and its constraint. The
   * specification prefers the expression, unless that is {@code certain} not to be meant or has a
   * part that can only be a type.
   */
  private static @Nullable FirstParameter asParameter(Expr expr, boolean certain) {
    return switch (expr) {
      case Expr.Name name -> new FirstParameter(name, null);
      case Expr.Binary(Position star, BinaryOp op, Expr.Name name, Expr right)
          when op == BinaryOp.MUL && (certain || isTypeElement(right)) ->
          new FirstParameter(name, new Expr.Star(star, right));
      case Expr.Binary(Position bar, BinaryOp op, Expr left, Expr right) when op == BinaryOp.OR -> {
        FirstParameter first = asParameter(left, certain || isTypeElement(right));
        Expr term = first == null ? null : first.constraint();
        yield first == null || term == null
            ? null
            : new FirstParameter(first.name(), new Expr.Binary(bar, op, term, right));
      }
      case Expr.Call(_, Expr.Name name, List<Expr> arguments, boolean hasDots, _)
          when arguments.size() == 1
              && !hasDots
              && (certain || isTypeElement(arguments.getFirst())) ->
          new FirstParameter(name, arguments.getFirst().unparen());
      default -> null;
    };
  }

  private static boolean isTypeElement(Expr expr) {
    return switch (expr.unparen()) {
      case Expr.ArrayType _, Expr.SliceType _, Expr.StructType _, Expr.InterfaceType _ -> true;
      case Expr.FuncType _, Expr.MapType _, Expr.ChanType _ -> true;
      case Expr.Star star -> isTypeElement(star.operand());
      case Expr.Unary unary -> unary.op() == UnaryOp.TILDE || isTypeElement(unary.operand());
      case Expr.Binary binary -> isTypeElement(binary.right()) || isTypeElement(binary.left());
      default -> false;
    };
  }

  /** FunctionDecl = "func" [ Receiver ] FunctionName [ TypeParameters ] Signature [ Block ]. */
  private Decl functionDecl() {
    tokens.take();
    Position start = tokens.position();
    List<Directive> attached = directives.takeForFunction();
    boolean isMethod = tokens.accept(Token.LEFT_PAREN);
    Field receiver = isMethod ? receiver() : null;
    Expr.Name name;
    List<Field> typeParameters = List.of();
    Expr.FuncType type;
    if (tokens.at(Token.NAME)) {
      name = tokens.name();
      Position signatureStart = tokens.position();
      if (isMethod
          && tokens.at(Token.LEFT_BRACKET)
          && !parser.release.has(Change.GENERIC_METHODS)) {
        tokens.syntaxError("method must have no type parameters");
      }
      typeParameters = parser.signatures().optionalTypeParameters();
      type = parser.signatures().signature(signatureStart);
    } else {
      name = new Expr.Name(tokens.position(), "_");
      type = new Expr.FuncType(tokens.position(), List.of(), List.of());
      tokens.expected(isMethod ? "name" : "name or (");
      tokens.skipTo(Token.LEFT_BRACE, Token.SEMICOLON);
    }
    Stmt.Block body = tokens.at(Token.LEFT_BRACE) ? parser.statements().functionBody() : null;
    return new Decl.Func(start, attached, receiver, name, typeParameters, type, body);
  }

  private @Nullable Field receiver() {
    List<Field> fields = parser.signatures().parameters(false);
    if (fields.isEmpty()) {
      tokens.error(tokens.position(), "method has no receiver");
      return null;
    }
    Field first = fields.getFirst();
    if (fields.size() > 1 || first.names().size() > 1) {
      tokens.error(tokens.position(), "method has multiple receivers");
      return new Field(
          first.position(), first.names().stream().limit(1).toList(), first.type(), null);
    }
    return first;
  }
}
