package lathe.go.lower.meta;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.TypeLimitException;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.go.types.Union;
import lathe.go.types.Var;
import lathe.ir.SourceType;
import lathe.ir.SourceType.Alias;
import lathe.ir.SourceType.Array;
import lathe.ir.SourceType.Basic;
import lathe.ir.SourceType.Encoding;
import lathe.ir.SourceType.Foreign;
import lathe.ir.SourceType.Member;
import lathe.ir.SourceType.Pointer;
import lathe.ir.SourceType.Struct;

/**
 * Describes Go's types to a debugger, under the names that their descriptors have after "type:". As
 * a rule, only the package that declares a struct type lists its fields. runtime/lathe-gdb.py
 * relies on the names of the members that are made up here.
 */
public final class SourceTypes {
  private static final long WORD = 8;
  private static final SourceType EMPTY_INTERFACE = header("runtime.eface", "_type", "Type");
  private static final SourceType INTERFACE = header("runtime.iface", "tab", "ITab");
  private static final SourceType MAP = new Pointer(new Foreign("runtime.mapHeader"));
  private static final SourceType CHANNEL = new Pointer(new Foreign("runtime.hchan"));
  private static final SourceType ADDRESS = new Pointer(null);
  private static final SourceType CLOSURE = new Pointer(ADDRESS);

  private final String packagePath;
  private final Shapes shapes;
  private final Symbols symbols;
  private final Map<Type, SourceType> known = new HashMap<>();
  private final Map<Type, SourceType> completed = new HashMap<>();

  public SourceTypes(GoPackage pkg, Shapes shapes, Symbols symbols) {
    this.packagePath = pkg.path();
    this.shapes = shapes;
    this.symbols = symbols;
  }

  /** Returns the types that other packages, and the values in interfaces, refer to by name. */
  public List<SourceType> declaredIn(CheckedPackage checked) {
    List<NamedType> declared = new ArrayList<>(checked.localTypes());
    for (String name : checked.pkg().names()) {
      if (checked.pkg().lookup(name) instanceof TypeName symbol
          && !symbol.isAlias()
          && symbol.type() instanceof NamedType named) {
        declared.add(named);
      }
    }
    return declared.stream()
        .filter(named -> !named.isGeneric() && named.enclosingTypeParams().isEmpty())
        .filter(named -> !Types.isInterface(named))
        .map(this::of)
        .toList();
  }

  /** Describes a variable that may lie in pieces, for which its size must be at hand. */
  public SourceType inFull(Type type) {
    return of(type) instanceof Foreign(String name)
            && type.underlying() instanceof StructType struct
        ? completed.computeIfAbsent(type, _ -> struct(name, type, () -> fields(struct)))
        : of(type);
  }

  public SourceType of(Type type) {
    SourceType described = known.get(type);
    if (described == null) {
      described = unlessTooLarge(() -> describe(type), new Foreign("<too large>"));
      known.put(type, described);
    }
    return described;
  }

  /** A program may mention a type that exceeds a limit, as long as it needs no value of it. */
  private static <T> T unlessTooLarge(Supplier<T> description, T otherwise) {
    try {
      return description.get();
    } catch (TypeLimitException _) {
      return otherwise;
    }
  }

  private SourceType describe(Type type) {
    String name = symbols.linkString(type);
    return switch (type) {
      case BasicType basic -> basic(name, basic.defaultType());
      case NamedType named -> named(name, named);
      case PointerType pointer -> new Pointer(of(pointer.element()));
      case ArrayType array -> new Array(of(array.element()), array.length());
      case StructType struct -> struct(name, struct, () -> fields(struct));
      case SliceType slice -> struct(name, slice, () -> slice(slice));
      case MapType map -> struct(name, map, () -> map(map));
      case ChanType channel -> struct(name, channel, () -> channel(channel));
      case Signature _ -> new Alias(name, () -> CLOSURE);
      case InterfaceType literal -> new Alias(name, () -> header(literal));
      case Tuple _, TypeParam _, Union _ ->
          throw new IllegalArgumentException(type + " is not the type of any value");
    };
  }

  private SourceType basic(String name, BasicType type) {
    if (type == BasicType.UNSAFE_POINTER) {
      return new Alias(name, () -> ADDRESS);
    }
    if (type == BasicType.STRING) {
      // gdb itself prints a struct of this name and form as text.
      Member bytes = new Member("str", of(new PointerType(BasicType.UINT8)), 0);
      return struct(name, type, () -> List.of(bytes, count("len", WORD)));
    }
    return new Basic(name, shapes.sizeOf(type), encoding(type));
  }

  private static Encoding encoding(BasicType type) {
    if (type.isInteger()) {
      return type.isUnsigned() ? Encoding.UNSIGNED : Encoding.SIGNED;
    }
    if (type.isBoolean()) {
      return Encoding.BOOLEAN;
    }
    return type.isFloat() ? Encoding.FLOAT : Encoding.COMPLEX_FLOAT;
  }

  private SourceType named(String name, NamedType type) {
    return switch (type.underlying()) {
      case StructType _
          when !type.isInstance() && !packagePath.equals(type.symbol().packagePath()) ->
          new Foreign(name);
      case StructType struct -> struct(name, type, () -> fields(struct));
      case InterfaceType literal -> new Alias(name, () -> header(literal));
      case Signature _ -> new Alias(name, () -> CLOSURE);
      case Type underlying -> new Alias(name, () -> of(underlying));
    };
  }

  private static SourceType header(String name, String first, String target) {
    Member table = new Member(first, new Pointer(new Foreign("internal/abi." + target)), 0);
    return new Struct(name, 2 * WORD, () -> List.of(table, new Member("data", ADDRESS, WORD)));
  }

  private static SourceType header(InterfaceType type) {
    return type.methods().isEmpty() ? EMPTY_INTERFACE : INTERFACE;
  }

  private SourceType struct(String name, Type type, Supplier<List<Member>> members) {
    return new Struct(name, shapes.sizeOf(type), () -> unlessTooLarge(members, List.of()));
  }

  private List<Member> fields(StructType type) {
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < type.fields().size(); i++) {
      Var field = type.field(i);
      if (!field.isBlank()) {
        members.add(new Member(field.name(), of(field.type()), shapes.offsetOf(type, i)));
      }
    }
    return members;
  }

  private List<Member> slice(SliceType type) {
    Member array = new Member("array", of(new PointerType(type.element())), 0);
    return List.of(array, count("len", WORD), count("cap", 2 * WORD));
  }

  private List<Member> map(MapType type) {
    return List.of(
        new Member("header", MAP, 0),
        mention("key", type.key()),
        mention("element", type.element()));
  }

  private List<Member> channel(ChanType type) {
    return List.of(new Member("header", CHANNEL, 0), mention("element", type.element()));
  }

  private Member count(String name, long offset) {
    return new Member(name, of(BasicType.INT), offset);
  }

  /** Returns an empty array of pointers, which only tells a script a type. */
  private Member mention(String name, Type type) {
    return new Member(name, of(new ArrayType(new PointerType(type), 0)), 0);
  }
}
