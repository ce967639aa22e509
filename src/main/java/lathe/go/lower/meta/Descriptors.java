package lathe.go.lower.meta;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static lathe.go.lower.meta.Shapes.WORD;

import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import lathe.go.release.GoRelease;
import lathe.go.types.BasicType;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.Types;
import lathe.go.types.Universe;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import lathe.ir.Module;
import org.jspecify.annotations.Nullable;

/**
 * Adds type descriptors, method tables and comparison functions to a module as they are asked for.
 *
 * <p>A type has one descriptor in a program, so identity is pointer equality. A declared type and
 * the pointer to it come from the declaring package, the predeclared ones from package runtime, and
 * the others from every package that needs them, to be merged by the linker. All lie back to back
 * in one section, where reflection can search those that the linker kept.
 */
public final class Descriptors {
  static final String SECTION = "lathe_types";
  private static final String RUNTIME = "runtime";

  final GoRelease release;
  final Shapes shapes;
  final Comparisons comparisons;
  final MethodCode methodCode;
  private final String packagePath;
  private final Symbols symbols;
  private final Definitions definitions;
  private final ComparisonFunctions functions;
  private final TypeStrings reflectStrings = new TypeStrings(TypeStrings.Style.REFLECT);

  /**
   * Prepares to emit into the module of a package.
   *
   * @param imported tells whether an imported package is known to supply a merged symbol
   */
  public Descriptors(
      Module module,
      GoPackage pkg,
      GoRelease release,
      Shapes shapes,
      Symbols symbols,
      MethodCode methodCode,
      Predicate<String> imported) {
    this.release = release;
    this.shapes = shapes;
    this.comparisons = new Comparisons(shapes);
    this.methodCode = methodCode;
    this.packagePath = pkg.path();
    this.symbols = symbols;
    this.definitions = new Definitions(module, imported);
    this.functions = new ComparisonFunctions(definitions);
  }

  /** Emits every descriptor that other packages expect of this one. */
  public void defineAll(CheckedPackage checked) {
    for (String name : checked.pkg().names()) {
      if (checked.pkg().lookup(name) instanceof TypeName declared
          && !declared.isAlias()
          && declared.type() instanceof NamedType named) {
        define(named);
      }
    }
    if (packagePath.equals(RUNTIME)) {
      for (BasicType basic : BasicType.values()) {
        if (basic == BasicType.UNSAFE_POINTER || (basic.holdsConstants() && !basic.isUntyped())) {
          type(basic);
        }
      }
      type(Universe.ERROR);
    }
  }

  /**
   * Emits the descriptors of a type that this package declares and of the pointer to it, unless it
   * is generic or only a constraint. A local type needs none until some function asks for it.
   */
  public void define(NamedType named) {
    boolean constraint =
        named.underlying() instanceof InterfaceType literal
            && (literal.typeSet().isRestricted() || literal.typeSet().embedsComparable());
    if (!constraint && !named.isGeneric() && named.enclosingTypeParams().isEmpty()) {
      type(named);
    }
  }

  /** Returns the address of the type's {@code abi.Type}. */
  public Constant.Address type(Type given) {
    Type type = Types.defaultType(given);
    String symbol = "type:" + symbols.linkString(type);
    String owner = owner(type);
    if (owner != null && !owner.equals(packagePath)) {
      return Constant.address(symbol);
    }
    // Even an owned descriptor is merged, which gives it a section that the linker can drop.
    Linkage linkage = owner == null ? Linkage.MERGED : Linkage.MERGED_KEPT;
    return definitions.require(
        symbol,
        module -> {
          Global global = new DescriptorWriter(this, type, symbol).write().toGlobal(linkage);
          global.section = SECTION;
          module.add(global);
        });
  }

  /** Returns the path of the one package that emits the descriptor, or null if any may. */
  private static @Nullable String owner(Type type) {
    return switch (Types.withoutPointer(type)) {
      case BasicType _ -> RUNTIME;
      case NamedType named when !named.isInstance() ->
          requireNonNullElse(named.symbol().packagePath(), RUNTIME);
      default -> null;
    };
  }

  /**
   * Returns the address of the {@code abi.ITab} of a type for a non-empty interface that it has.
   */
  public Constant.Address itab(Type concrete, Type target) {
    String symbol = "go:itab." + symbols.linkString(concrete) + "," + symbols.linkString(target);
    return definitions.require(
        symbol,
        module -> {
          List<Func> wanted = ((InterfaceType) target.underlying()).methods();
          DescriptorImage image = new DescriptorImage(symbol, (3 + wanted.size()) * WORD);
          image.cell(type(target));
          image.cell(type(concrete));
          image.int32(typeHash(concrete));
          image.int32(0);
          for (Func method : wanted) {
            Member member =
                requireNonNull(
                    Members.method(concrete, method), () -> concrete + " lacks " + method);
            image.cell(interfaceEntry(concrete, member.method()));
          }
          module.add(image.toGlobal(Linkage.MERGED));
        });
  }

  /** Returns the word that points to a table of the itabs of a non-empty interface. */
  public Constant.Address itabCache(Type target) {
    String symbol = "go:itabs." + symbols.linkString(target);
    return definitions.require(
        symbol,
        module -> {
          Global cache = new Global(symbol, Linkage.MERGED, Layout.plain(WORD, WORD), false);
          cache.fields.add(new Global.Field.Cell(0, Constant.address("runtime.emptyTypeTable")));
          module.add(cache);
        });
  }

  /** Returns what makes the linker keep the exported methods of one name, or with null of all. */
  public Constant.Address reflectionMarker(@Nullable String name) {
    String key = requireNonNullElse(name, MethodTables.ANY_NAME);
    String symbol = "go:reflected." + HexFormat.of().formatHex(key.getBytes(ISO_8859_1));
    return definitions.require(
        symbol,
        module -> {
          Global marker = new Global(symbol, Linkage.MERGED, Layout.plain(key.length(), 1), true);
          marker.section = MethodTables.MARKERS;
          marker.fields.add(new Global.Field.Data(0, key));
          module.add(marker);
        });
  }

  /** Returns the {@code Hash} field of the type's descriptor and of its method tables. */
  public int typeHash(Type type) {
    CRC32C checksum = new CRC32C();
    checksum.update(symbols.linkString(type).getBytes(UTF_8));
    return (int) checksum.getValue();
  }

  /** Returns the code of {@code (a, b ptr) -> i1}, which compares values of a comparable type. */
  public Constant.Address equalFunction(Type type) {
    return functions.equality(comparisons.plan(type));
  }

  /** Returns the code of {@code (key ptr, seed i64) -> i64}, as the type's maps use it. */
  public Constant.Address hashFunction(Type type) {
    return functions.hash(comparisons.plan(type));
  }

  /** Tells whether the type is comparable, and equal values are exactly those with equal bytes. */
  public boolean isPlainMemory(Type type) {
    return comparisons.isPlainMemory(type);
  }

  /** Returns what {@code reflect.Type.String} gives for the type. */
  public String reflectString(Type type) {
    return reflectStrings.of(type);
  }

  /** Returns the code of a method that takes the data word of an interface as its receiver. */
  Constant.Address interfaceEntry(Type type, Func method) {
    if (shapes.isDirect(type)) {
      return methodCode.entry(type, method);
    }
    return type instanceof PointerType pointer
        ? methodCode.boxedEntry(pointer, method)
        : methodCode.entry(new PointerType(type), method);
  }

  Constant.Address funcValue(Constant.Address code) {
    String symbol = "type:.func." + code.symbol();
    return definitions.require(
        symbol,
        module -> {
          DescriptorImage image = new DescriptorImage(symbol, WORD);
          image.cell(code);
          module.add(image.toGlobal(Linkage.MERGED));
        });
  }

  /** Returns the word where the runtime keeps a pointer mask that is too long to store. */
  Constant.Address maskCell(Type type) {
    String symbol = "type:.mask." + symbols.linkString(type);
    return definitions.require(
        symbol,
        module -> module.add(new Global(symbol, Linkage.MERGED, Layout.plain(WORD, WORD), false)));
  }

  Constant.Address mapGroup(Layout layout) {
    String mask = HexFormat.of().formatHex(PointerRuns.mask(layout).getBytes(ISO_8859_1));
    String symbol = "type:.group." + layout.size() + "." + mask;
    return definitions.require(
        symbol,
        module -> module.add(DescriptorWriter.opaque(symbol, layout).toGlobal(Linkage.MERGED)));
  }
}
