package lathe.go.types;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lathe.go.constant.Constant;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** The predeclared identifiers and package {@code unsafe}. They never change, and are shared. */
public final class Universe {
  public static final InterfaceType ANY = InterfaceType.of(TypeSet.ALL);
  public static final GoPackage UNSAFE = new GoPackage("unsafe", "unsafe");
  public static final NamedType ERROR = named("error", errorInterface());
  public static final NamedType COMPARABLE =
      named("comparable", InterfaceType.of(TypeSet.COMPARABLE));
  public static final Const IOTA = new Const("iota", null, Position.NONE);

  private static final Map<String, Symbol> SYMBOLS = predeclare();

  private Universe() {}

  public static @Nullable Symbol lookup(String name) {
    return SYMBOLS.get(name);
  }

  private static Map<String, Symbol> predeclare() {
    List<Symbol> symbols = new ArrayList<>();
    for (BasicType type : BasicType.values()) {
      if (type.holdsConstants() && !type.isUntyped()) {
        symbols.add(typeName(type.toString(), null, type));
      }
    }
    symbols.add(typeName("byte", null, BasicType.UINT8));
    symbols.add(typeName("rune", null, BasicType.INT32));
    symbols.add(typeName("any", null, ANY));
    symbols.addAll(List.of(ERROR.symbol(), COMPARABLE.symbol(), IOTA, new Nil()));
    symbols.addAll(List.of(truthValue(true), truthValue(false)));
    IOTA.setType(BasicType.UNTYPED_INT);
    UNSAFE.declare(typeName("Pointer", UNSAFE, BasicType.UNSAFE_POINTER));
    for (Builtin.Kind kind : Builtin.Kind.values()) {
      if (kind.isUnsafe()) {
        UNSAFE.declare(new Builtin(kind, UNSAFE));
      } else {
        symbols.add(new Builtin(kind, null));
      }
    }
    return symbols.stream().collect(Collectors.toUnmodifiableMap(Symbol::name, symbol -> symbol));
  }

  private static Const truthValue(boolean value) {
    Const constant = new Const(Boolean.toString(value), null, Position.NONE);
    constant.setType(BasicType.UNTYPED_BOOL);
    constant.setValue(new Constant.Bool(value));
    return constant;
  }

  private static TypeName typeName(String name, @Nullable GoPackage pkg, Type type) {
    TypeName symbol = new TypeName(name, pkg, Position.NONE);
    symbol.setType(type);
    return symbol;
  }

  private static InterfaceType errorInterface() {
    Signature signature = Signature.of(List.of(), List.of(BasicType.STRING), false);
    Func method = Func.of("Error", null, Position.NONE, signature);
    return InterfaceType.of(TypeSet.of(List.of(method), List.of()));
  }

  private static NamedType named(String name, InterfaceType underlying) {
    NamedType type = new NamedType(new TypeName(name, null, Position.NONE));
    type.setDefinition(underlying);
    return type;
  }
}
