package lathe.go.export;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import lathe.go.export.Tags.OfDecl;
import lathe.go.export.Tags.OfStmt;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Directive;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.Stmt;
import lathe.go.types.GenericBody;
import lathe.go.types.GoVersion;
import lathe.go.types.Info;
import lathe.go.types.Signature;
import lathe.go.types.Var;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Reads the declaration of a generic function that {@link BodyWriter} wrote. */
final class BodyReader {
  private static final OfStmt[] TAGS = OfStmt.values();

  private final Input in;
  private final TypeReader types;
  private final Info info;
  private final ExprReader exprs;

  private BodyReader(TypeReader types, Info info) {
    this.in = types.in;
    this.types = types;
    this.info = info;
    this.exprs = new ExprReader(types, info, this::block);
  }

  static GenericBody read(TypeReader types) {
    Signature signature = (Signature) types.type();
    Info info = new Info();
    return new GenericBody(new BodyReader(types, info).function(), signature, info);
  }

  private Decl.Func function() {
    Position at = in.position();
    info.recordVersion(at.physicalFile(), new GoVersion(in.count()));
    List<Directive> directives = in.directives();
    Field receiver = exprs.fields().stream().findFirst().orElse(null);
    return new Decl.Func(
        at,
        directives,
        receiver,
        exprs.name(),
        exprs.fields(),
        (Expr.FuncType) exprs.expr(),
        block());
  }

  private Stmt.Block block() {
    return (Stmt.Block) statement();
  }

  private List<Stmt> statements() {
    return in.list(this::statement);
  }

  private Stmt statement() {
    return requireNonNull(optional());
  }

  private @Nullable Stmt optional() {
    OfStmt tag = in.tag(TAGS);
    Position at = tag == OfStmt.NONE ? Position.NONE : in.position();
    return switch (tag) {
      case NONE -> null;
      case EMPTY -> new Stmt.Empty(at);
      case BLOCK -> new Stmt.Block(at, statements(), in.position());
      case DECL -> new Stmt.DeclStmt(at, declarations());
      case LABELED -> new Stmt.Labeled(at, exprs.name(), statement());
      case EXPR -> new Stmt.ExprStmt(at, exprs.expr());
      case SEND -> new Stmt.Send(at, exprs.expr(), exprs.expr());
      case INC_DEC -> new Stmt.IncDec(at, in.tag(BinaryOp.values()), exprs.expr());
      case ASSIGN -> new Stmt.Assign(at, exprs.exprs(), exprs.exprs());
      case DEFINE -> new Stmt.Define(at, exprs.exprs(), exprs.exprs());
      case OP_ASSIGN ->
          new Stmt.OpAssign(at, in.tag(BinaryOp.values()), exprs.expr(), exprs.expr());
      case GO -> new Stmt.Go(at, exprs.expr());
      case DEFER -> new Stmt.Defer(at, exprs.expr());
      case RETURN -> new Stmt.Return(at, exprs.exprs());
      case BREAK -> new Stmt.Break(at, (Expr.Name) exprs.optional());
      case CONTINUE -> new Stmt.Continue(at, (Expr.Name) exprs.optional());
      case GOTO -> new Stmt.Goto(at, exprs.name());
      case FALLTHROUGH -> new Stmt.Fallthrough(at);
      case IF -> new Stmt.If(at, optional(), exprs.expr(), block(), optional());
      case FOR -> new Stmt.For(at, optional(), exprs.optional(), optional(), block());
      case RANGE ->
          new Stmt.Range(at, exprs.exprs(), in.flag(), in.position(), exprs.expr(), block());
      case SWITCH ->
          new Stmt.Switch(
              at, optional(), exprs.optional(), in.list(this::caseClause), in.position());
      case TYPE_SWITCH ->
          new Stmt.TypeSwitch(
              at,
              optional(),
              (Expr.Name) exprs.optional(),
              exprs.expr(),
              in.list(this::caseClause),
              in.position());
      case SELECT -> new Stmt.Select(at, in.list(this::commClause), in.position());
    };
  }

  private Stmt.CaseClause caseClause() {
    Stmt.CaseClause clause =
        new Stmt.CaseClause(in.position(), exprs.exprs(), in.position(), statements());
    if (types.optionalSymbol() instanceof Var variable) {
      info.recordVariable(clause, variable);
    }
    return clause;
  }

  private Stmt.CommClause commClause() {
    return new Stmt.CommClause(in.position(), optional(), in.position(), statements());
  }

  private List<Decl> declarations() {
    List<Decl> group = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      group.add(
          switch (in.tag(OfDecl.values())) {
            case CONST ->
                new Decl.Const(
                    in.position(),
                    exprs.names(),
                    exprs.optional(),
                    exprs.exprs(),
                    in.count(),
                    in.flag() ? repeated((Decl.Const) group.getLast()) : null);
            case VAR ->
                new Decl.Var(
                    in.position(), in.directives(), exprs.names(), exprs.optional(), exprs.exprs());
            case TYPE ->
                new Decl.TypeDecl(
                    in.position(),
                    in.directives(),
                    exprs.name(),
                    exprs.fields(),
                    in.flag(),
                    exprs.expr());
          });
    }
    return group;
  }

  /** Returns the specification whose values the one after {@code previous} repeats. */
  private static Decl.Const repeated(Decl.Const previous) {
    return requireNonNullElse(previous.inherited(), previous);
  }
}
