package lathe.go.syntax;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes expressions on one line for messages, with the bodies of literals left out. */
public final class Printer {
  private final StringBuilder out = new StringBuilder();

  private Printer() {}

  /** Returns the short form of {@code expr}. */
  public static String expr(Expr expr) {
    return new Printer().print(expr).out.toString();
  }

  /** Returns the short forms of {@code exprs}, separated by commas. */
  public static String exprs(List<? extends Expr> exprs) {
    return new Printer().list(exprs).out.toString();
  }

  private Printer print(@Nullable Expr expr) {
    return switch (expr) {
      case null -> this;
      case Expr.Bad _ -> text("<bad expr>");
      case Expr.Name n -> text(n.value());
      case Expr.BasicLit n -> text(n.text());
      case Expr.CompositeLit n -> print(n.type()).text(n.elements().isEmpty() ? "{}" : "{…}");
      case Expr.KeyValue n -> print(n.key()).text(": ").print(n.value());
      case Expr.FuncLit n -> print(n.type()).text(n.body().statements().isEmpty() ? " {}" : " {…}");
      case Expr.Paren n -> text("(").print(n.operand()).text(")");
      case Expr.Selector n -> print(n.operand()).text(".").print(n.name());
      case Expr.Index n -> print(n.operand()).text("[").list(n.indices()).text("]");
      case Expr.Slice n -> {
        print(n.operand()).text("[").print(n.low()).text(":").print(n.high());
        yield text(n.max() == null ? "" : ":").print(n.max()).text("]");
      }
      case Expr.TypeAssert n -> print(n.operand()).text(".(").print(n.type()).text(")");
      case Expr.Call n ->
          print(n.function()).text("(").list(n.arguments()).text(n.hasDots() ? "...)" : ")");
      case Expr.Star n -> text("*").print(n.operand());
      case Expr.Unary n -> text(n.op().toString()).print(n.operand());
      case Expr.Binary n -> print(n.left()).text(" " + n.op() + " ").print(n.right());
      case Expr.ArrayType n ->
          text(n.length() == null ? "[..." : "[").print(n.length()).text("]").print(n.element());
      case Expr.SliceType n -> text("[]").print(n.element());
      case Expr.DotsType n -> text("...").print(n.element());
      case Expr.StructType n -> text("struct{").join(n.fields(), "; ", this::field).text("}");
      case Expr.InterfaceType n ->
          text("interface{").join(n.elements(), "; ", this::interfaceElement).text("}");
      case Expr.FuncType n -> text("func").signature(n);
      case Expr.MapType n -> text("map[").print(n.key()).text("]").print(n.value());
      case Expr.ChanType n ->
          text(switch (n.direction()) {
                case BOTH -> "chan ";
                case SEND -> "chan<- ";
                case RECEIVE -> "<-chan ";
              })
              .print(n.element());
    };
  }

  private Printer signature(Expr.FuncType type) {
    text("(").join(type.parameters(), ", ", this::field).text(")");
    List<Field> results = type.results();
    if (results.size() == 1 && results.getFirst().names().isEmpty()) {
      return text(" ").print(results.getFirst().type());
    }
    return results.isEmpty() ? this : text(" (").join(results, ", ", this::field).text(")");
  }

  private void field(Field field) {
    list(field.names()).text(field.names().isEmpty() ? "" : " ").print(field.type());
    text(field.tag() == null ? "" : " ").print(field.tag());
  }

  private void interfaceElement(Field element) {
    if (!element.names().isEmpty() && element.type() instanceof Expr.FuncType method) {
      list(element.names()).signature(method);
    } else {
      print(element.type());
    }
  }

  private Printer list(List<? extends Expr> exprs) {
    return join(exprs, ", ", this::print);
  }

  private <T> Printer join(List<T> items, String separator, Consumer<T> writer) {
    for (int i = 0; i < items.size(); i++) {
      text(i == 0 ? "" : separator);
      writer.accept(items.get(i));
    }
    return this;
  }

  private Printer text(String text) {
    out.append(text);
    return this;
  }
}
