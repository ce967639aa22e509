package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lathe.go.constant.Str;
import lathe.go.lower.Composites.Element;
import lathe.go.lower.meta.Shapes;
import lathe.go.syntax.Expr;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.ArrayType;
import lathe.go.types.PointerType;
import lathe.go.types.Selection;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Writes the values that are known by link time into globals. */
final class StaticData {
  /** An element that must be computed and stored when the program starts. */
  record Leftover(Constant.Address address, Type type, Expr value, boolean blank) {}

  private final Body b;

  /** Null where an expression may run more than once, and so may not be given memory of its own. */
  private final @Nullable List<Leftover> leftovers;

  private StaticData(Body b, @Nullable List<Leftover> leftovers) {
    this.b = b;
    this.leftovers = leftovers;
  }

  /** Writes what it can of a package-level variable's value, and returns the rest in order. */
  static List<Leftover> initialize(Body b, Global variable, Type type, Expr value) {
    List<Leftover> leftovers = new ArrayList<>();
    new StaticData(b, leftovers).fill(variable, List.of(new Element(0, type, value)));
    return leftovers;
  }

  /** Tells whether an expression gives the same bits each time, and the linker knows them. */
  static boolean isConstant(Body b, Expr given, Type type) {
    Expr expr = withoutConversions(b, given, type);
    if (Expressions.isNil(b, expr) || b.info().constantOf(expr) != null) {
      return true;
    }
    Type own = b.typeOf(expr);
    if (Types.isInterface(type) && Types.isInterface(own)) {
      return false;
    }
    return switch (expr) {
      case Expr.CompositeLit literal ->
          Composites.isAggregate(own)
              && Composites.leaves(b, literal, own).stream()
                  .allMatch(leaf -> isConstant(b, leaf.value(), leaf.type()));
      case Expr.Unary unary -> unary.op() == UnaryOp.ADDRESS && isStaticPlace(b, unary.operand());
      default ->
          Methods.kindOf(b, expr) == Selection.Kind.METHOD_EXPRESSION
              || Callee.declaredName(b.info(), expr) != null;
    };
  }

  /** Strips parentheses, and the conversions that storing as {@code type} would make anyway. */
  private static Expr withoutConversions(Body b, Expr expr, Type type) {
    Expr operand = Conversions.operandOf(b, expr);
    if (operand == null || Types.isInterface(type) != Types.isInterface(b.typeOf(expr))) {
      return expr.unparen();
    }
    boolean sameBits =
        Expressions.isNil(b, operand)
            || Types.isInterface(type)
            || b.typeOf(operand).underlying().equals(type.underlying())
            || (b.typeOf(operand).underlying() instanceof PointerType && !Types.isInteger(type));
    return sameBits ? withoutConversions(b, operand, type) : expr.unparen();
  }

  private static boolean isStaticPlace(Body b, Expr expr) {
    return switch (expr.unparen()) {
      case Expr.Name name -> b.info().useOf(name) instanceof Var v && v.kind() == Var.Kind.PACKAGE;
      case Expr.Selector selector -> {
        Selection selection = b.info().selectionOf(selector);
        yield selection == null
            ? isStaticPlace(b, selector.name())
            : !selection.member().indirect() && isStaticPlace(b, selector.operand());
      }
      default -> false;
    };
  }

  /** Returns read-only memory that holds a constant expression, or null if it is not one. */
  static @Nullable Constant readOnlyCopy(Body b, Expr expr, Type type) {
    return isConstant(b, expr, type)
        ? readOnly(b, type, List.of(new Element(0, type, expr)))
        : null;
  }

  /** Returns read-only memory that holds a value whose scalars are constants. */
  static Constant readOnlyCopy(Unit unit, Operand value) {
    Global global = unit.addAnonymous(unit.shapes.layout(value.type()), true);
    write(unit, global, 0, value);
    return global.address();
  }

  /** Returns a read-only array of constant expressions. */
  static Constant table(Body b, Type type, List<Expr> values) {
    List<Element> elements = new ArrayList<>();
    for (Expr value : values) {
      elements.add(new Element(elements.size() * b.shape(type).size(), type, value));
    }
    return readOnly(b, new ArrayType(type, values.size()), elements);
  }

  static Constant readOnly(Body b, Type type, List<Element> constants) {
    Global global = b.unit.addAnonymous(b.shape(type).layout(), true);
    new StaticData(b, null).fill(global, constants);
    return global.address();
  }

  private void fill(Global global, List<Element> elements) {
    elements.forEach(element -> add(global, element));
    global.fields.sort(Comparator.comparingLong(Global.Field::offset));
  }

  private void add(Global global, Element element) {
    Expr expr = withoutConversions(b, element.value(), element.type());
    if (element.offset() == Element.BLANK) {
      if (leftovers != null) {
        leftovers.add(new Leftover(global.address(), element.type(), element.value(), true));
      }
    } else if (expr instanceof Expr.CompositeLit literal
        && Composites.isAggregate(element.type())) {
      for (Element leaf : Composites.leaves(b, literal, element.type())) {
        long offset =
            leaf.offset() == Element.BLANK ? leaf.offset() : element.offset() + leaf.offset();
        add(global, new Element(offset, leaf.type(), leaf.value()));
      }
    } else if (!Expressions.isNil(b, expr)) {
      Operand value =
          Types.isInterface(element.type())
              ? boxed(expr, element.type())
              : scalars(expr, element.type());
      if (value != null) {
        write(b.unit, global, element.offset(), value);
      } else {
        Constant.Address address = new Constant.Address(global.symbol, element.offset());
        requireNonNull(leftovers)
            .add(new Leftover(address, element.type(), element.value(), false));
      }
    }
  }

  private @Nullable Operand boxed(Expr expr, Type target) {
    Type type = b.typeOf(expr);
    if (Types.isInterface(type)) {
      return null;
    }
    Value data;
    if (!b.unit.shapes.isDirect(type)) {
      data =
          b.shape(type).size() == 0 && isConstant(b, expr, type)
              ? Memory.ZERO_BASE
              : readOnlyCopy(b, expr, type);
    } else {
      Operand value = directValue(expr, type);
      data = value == null ? null : value.scalar();
    }
    return data == null
        ? null
        : Operand.of(target, Interfaces.typeWord(b.unit, type, target), data);
  }

  /** Returns the one pointer that a value consists of, if it is known. */
  private @Nullable Operand directValue(Expr given, Type type) {
    Expr expr = withoutConversions(b, given, type);
    if (Expressions.isNil(b, expr)) {
      return Operand.of(type, NULL);
    }
    if (!Composites.isAggregate(type)) {
      return scalars(expr, type);
    }
    if (!isConstant(b, expr, type)) {
      return null;
    }
    for (Element leaf : Composites.leaves(b, (Expr.CompositeLit) expr, type)) {
      if (leaf.offset() != Element.BLANK && b.shape(leaf.type()).size() > 0) {
        return directValue(leaf.value(), leaf.type());
      }
    }
    return Operand.of(type, NULL);
  }

  /** Returns the constants of a value that is no struct, array or interface, if they are known. */
  private @Nullable Operand scalars(Expr expr, Type type) {
    if (isConstant(b, expr, type)) {
      return Expressions.value(b, expr);
    }
    if (leftovers == null) {
      return null;
    }
    Expr target =
        expr instanceof Expr.Unary unary && unary.op() == UnaryOp.ADDRESS
            ? unary.operand().unparen()
            : expr;
    Expr converted = Conversions.operandOf(b, expr);
    if (expr instanceof Expr.FuncLit literal) {
      return Closures.literal(b, literal);
    }
    if (converted != null
        && Strings.isByteSlice(type)
        && b.info().constantOf(converted) instanceof Str text) {
      return bytes(b.unit, type, text.latin1());
    }
    if (!(target instanceof Expr.CompositeLit literal)) {
      return null;
    }
    Type own = b.typeOf(expr).underlying();
    if (own instanceof PointerType(Type element) && Composites.isAggregate(element)) {
      return Operand.of(type, variable(literal, element));
    }
    if (own instanceof SliceType(Type element)) {
      long length = Composites.length(b, literal);
      return Operand.of(
          type, variable(literal, new ArrayType(element, length)), word(length), word(length));
    }
    return null;
  }

  private Constant variable(Expr.CompositeLit literal, Type type) {
    Global global = b.unit.addAnonymous(b.shape(type).layout(), false);
    fill(global, Composites.leaves(b, literal, type));
    return global.address();
  }

  /** Returns a slice of bytes that may be changed, with one for each char. */
  static Operand bytes(Unit unit, Type type, String latin1) {
    Global global = unit.addAnonymous(Layout.plain(latin1.length(), 1), false);
    if (!latin1.isEmpty()) {
      global.fields.add(new Global.Field.Data(0, latin1));
    }
    return Operand.of(type, global.address(), word(latin1.length()), word(latin1.length()));
  }

  static void write(Unit unit, Global global, long offset, Operand value) {
    List<Shapes.Part> parts = unit.shapes.parts(value.type());
    for (int i = 0; i < parts.size(); i++) {
      Constant constant = (Constant) value.part(i);
      if (!constant.equals(Constant.zero(constant.type()))) {
        global.fields.add(new Global.Field.Cell(offset + parts.get(i).offset(), constant));
      }
    }
  }
}
