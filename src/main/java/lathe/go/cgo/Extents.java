package lathe.go.cgo;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Printer;
import lathe.go.syntax.UnaryOp;

/**
 * Finds from the form of an argument how much memory it gives to C: {@code &x.f} only the field,
 * and {@code &a[i]} all of {@code a}. The answer is an expression for the runtime's checkCArgument.
 */
final class Extents {
  static final String WHOLE_OBJECT = "nil";

  /** For an operand that cannot be evaluated twice, as the whole object may be too much. */
  private static final String UNCHECKED = "false";

  private final Set<String> typeNames;
  private final Function<String, Optional<String>> repeatableInC;

  /**
   * Takes the names of types, with {@code C.} before those of C, and what gives the Go text for
   * those of C's names that have no side effects.
   */
  Extents(Set<String> typeNames, Function<String, Optional<String>> repeatableInC) {
    this.typeNames = typeNames;
    this.repeatableInC = repeatableInC;
  }

  String of(Expr argument) {
    return switch (argument.unparen()) {
      case Expr.Unary(_, UnaryOp op, Expr operand) when op == UnaryOp.ADDRESS ->
          switch (operand.unparen()) {
            case Expr.CompositeLit _ -> WHOLE_OBJECT;
            case Expr.Index index -> repeated("(%s)[:]", index.operand());
            case Expr variable -> repeated("&%s", variable);
          };
      case Expr.Call call when call.arguments().size() == 1 -> {
        Expr operand = call.arguments().getFirst();
        yield switch (Printer.expr(call.function())) {
          case "unsafe.SliceData" -> repeated("%s", operand);
          case "unsafe.StringData" -> UNCHECKED;
          default -> isType(call.function().unparen()) ? of(operand) : WHOLE_OBJECT;
        };
      }
      default -> WHOLE_OBJECT;
    };
  }

  private boolean isType(Expr expr) {
    return expr instanceof Expr.Star(_, Expr element)
        ? !(element instanceof Expr.Name name) || !isVariable(name)
        : typeNames.contains(Printer.expr(expr));
  }

  private boolean isVariable(Expr.Name name) {
    return !typeNames.contains(name.value()) && !Exports.isPredeclared(name.value());
  }

  private String repeated(String format, Expr operand) {
    return text(operand).map(format::formatted).orElse(UNCHECKED);
  }

  /** Returns an expression on one line, if evaluating it has no effect. */
  private Optional<String> text(Expr expr) {
    Optional<String> inC = CgoFile.nameInC(expr);
    if (inC.isPresent()) {
      return repeatableInC.apply(inC.get());
    }
    return switch (expr) {
      case Expr.Name name -> Optional.of(name.value());
      case Expr.BasicLit literal -> Optional.of(literal.text()).filter(t -> !t.contains("\n"));
      case Expr.Paren paren -> text(paren.operand()).map(t -> "(" + t + ")");
      case Expr.Star star -> text(star.operand()).map(t -> "*" + t);
      case Expr.Selector field -> text(field.operand()).map(t -> t + "." + field.name().value());
      case Expr.Index index when index.indices().size() == 1 ->
          text(index.operand())
              .flatMap(array -> text(index.indices().getFirst()).map(i -> array + "[" + i + "]"));
      default -> Optional.empty();
    };
  }
}
