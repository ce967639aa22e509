package lathe.go.export;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Supplier;
import lathe.go.export.Tags.OfExpr;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.ChanDir;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.LiteralKind;
import lathe.go.syntax.Stmt;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.Info;
import lathe.go.types.Instantiation;
import lathe.go.types.Member;
import lathe.go.types.Mode;
import lathe.go.types.Selection;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Typed;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Reads the expressions that {@link ExprWriter} wrote, and records the facts about them. */
final class ExprReader {
  private static final OfExpr[] TAGS = OfExpr.values();
  private static final Mode[] MODES = Mode.values();

  private final Input in;
  private final TypeReader types;
  private final Info info;
  private final Supplier<Stmt.Block> block;

  ExprReader(TypeReader types, Info info, Supplier<Stmt.Block> block) {
    this.in = types.in;
    this.types = types;
    this.info = info;
    this.block = block;
  }

  List<Expr> exprs() {
    return in.list(this::expr);
  }

  List<Expr.Name> names() {
    return in.list(this::name);
  }

  Expr.Name name() {
    return (Expr.Name) expr();
  }

  Expr expr() {
    return requireNonNull(optional());
  }

  @Nullable Expr optional() {
    OfExpr tag = in.tag(TAGS);
    if (tag == OfExpr.NONE) {
      return null;
    }
    Expr expr = syntax(tag, in.position());
    if (in.flag()) {
      info.record(expr, new Typed(in.tag(MODES), types.type(), in.constant()));
    }
    return expr;
  }

  List<Field> fields() {
    return in.list(() -> new Field(in.position(), names(), expr(), (Expr.BasicLit) optional()));
  }

  private Expr syntax(OfExpr tag, Position at) {
    return switch (tag) {
      case NONE -> throw new IllegalArgumentException("an absent expression has no syntax");
      case NAME -> resolved(new Expr.Name(at, in.string()));
      case BASIC_LIT -> new Expr.BasicLit(at, in.tag(LiteralKind.values()), in.string());
      case COMPOSITE_LIT -> new Expr.CompositeLit(at, optional(), exprs(), in.position());
      case KEY_VALUE -> resolved(new Expr.KeyValue(at, expr(), expr()));
      case FUNC_LIT -> new Expr.FuncLit(at, (Expr.FuncType) expr(), block.get());
      case PAREN -> new Expr.Paren(at, expr());
      case SELECTOR -> resolved(new Expr.Selector(at, expr(), name()));
      case INDEX -> new Expr.Index(at, expr(), exprs());
      case SLICE -> new Expr.Slice(at, expr(), optional(), optional(), optional());
      case TYPE_ASSERT -> new Expr.TypeAssert(at, expr(), expr());
      case CALL -> new Expr.Call(at, expr(), exprs(), in.flag(), in.position());
      case STAR -> new Expr.Star(at, expr());
      case UNARY -> new Expr.Unary(at, in.tag(UnaryOp.values()), expr());
      case BINARY -> new Expr.Binary(at, in.tag(BinaryOp.values()), expr(), expr());
      case ARRAY_TYPE -> new Expr.ArrayType(at, optional(), expr());
      case SLICE_TYPE -> new Expr.SliceType(at, expr());
      case DOTS_TYPE -> new Expr.DotsType(at, expr());
      case STRUCT_TYPE -> new Expr.StructType(at, fields());
      case INTERFACE_TYPE -> new Expr.InterfaceType(at, fields());
      case FUNC_TYPE -> new Expr.FuncType(at, fields(), fields());
      case MAP_TYPE -> new Expr.MapType(at, expr(), expr());
      case CHAN_TYPE -> new Expr.ChanType(at, in.tag(ChanDir.values()), expr());
    };
  }

  private Expr resolved(Expr.Name name) {
    Symbol defined = types.optionalSymbol();
    if (defined != null) {
      info.recordDefinition(name, defined);
    }
    Symbol used = types.optionalSymbol();
    if (used != null) {
      info.recordUse(name, used);
    }
    if (in.flag()) {
      info.recordInstantiation(name, new Instantiation(types.types(), types.type()));
    }
    return name;
  }

  private Expr resolved(Expr.KeyValue element) {
    List<Integer> path = in.list(in::count);
    if (!path.isEmpty()) {
      info.recordFieldPath(element, path);
    }
    return element;
  }

  private Expr resolved(Expr.Selector selector) {
    if (in.flag()) {
      Selection.Kind kind = in.tag(Selection.Kind.values());
      Type receiver = types.type();
      Member member = new Member(types.symbol(), in.list(in::count), in.flag());
      info.recordSelection(selector, new Selection(kind, receiver, member));
    }
    return selector;
  }
}
