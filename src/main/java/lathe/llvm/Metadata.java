package lathe.llvm;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import lathe.ir.Location;
import lathe.ir.Scalar;
import lathe.ir.Scope;
import lathe.llvm.codegen.CodeGenerator;

/**
 * A module's metadata: source positions, and facts about memory and branches. Each node is written
 * before its uses, which spares LLVM's parser the work of forward references.
 */
final class Metadata {
  private record Place(int line, int scope, int inlinedAt) {}

  private static final int NONE = -1;

  private final StringBuilder text = new StringBuilder();
  private int nodeCount;
  private final Map<String, Integer> unique = new HashMap<>();
  private final Map<String, Integer> files = new HashMap<>();
  private final Map<Scope, Integer> inlinedScopes = new HashMap<>();
  private final int unit;
  private final int functionType;

  private int function;
  private String functionFile = "";
  private Map<Location, Integer> located = new IdentityHashMap<>();
  private Map<Place, Integer> places = new HashMap<>();

  /** Attachments, each with the comma that precedes it. */
  final String likely = ", !prof !" + node("!{!\"branch_weights\", i32 2000, i32 1}");

  final String unlikely = ", !prof !" + node("!{!\"branch_weights\", i32 1, i32 2000}");
  final String invariant = ", !invariant.load !" + node("!{}");
  final String plainMemory = ", !" + CodeGenerator.PLAIN_MEMORY + " !" + node("!{}");
  final String truthValue = ", !range !" + node("!{i8 0, i8 2}");

  /** Marks an access to a pointer or a length, which no {@link #narrow} store can change. */
  final String structural = aliasClass("pointer or length", "Lathe");

  final String narrow = aliasClass(CodeGenerator.POINTER_FREE + " narrow or float", "Lathe");

  /** Marks a write that needs no barrier. Its class has a root of its own, so it aliases all. */
  final String pointerFree = aliasClass(CodeGenerator.POINTER_FREE, "Lathe, any memory");

  Metadata(String name) {
    unit =
        add(
            "distinct !DICompileUnit(language: DW_LANG_C99, file: !"
                + file(name)
                + ", producer: \"Lathe\", emissionKind: FullDebug, nameTableKind: None)");
    functionType = node("!DISubroutineType(types: !" + node("!{}") + ")");
    int debugVersion = node("!{i32 2, !\"Debug Info Version\", i32 3}");
    int dwarfVersion = node("!{i32 7, !\"Dwarf Version\", i32 5}");
    text.append("!llvm.dbg.cu = !{!" + unit + "}\n");
    text.append("!llvm.module.flags = !{!" + debugVersion + ", !" + dwarfVersion + "}\n");
  }

  /** Returns the attachment for an integer that is not negative. */
  String notNegative(Scalar type) {
    Type integer = Type.of(type);
    Operand least = integer.constant(-1L << (type.bits() - 1));
    return ", !range !" + node("!{" + integer.constant(0) + ", " + least + "}");
  }

  /** Returns a new node for a function, to which the following locations belong. */
  int beginFunction(Scope scope) {
    located = new IdentityHashMap<>();
    places = new HashMap<>();
    functionFile = scope.file();
    function = subprogram(scope);
    return function;
  }

  /** Returns the node for a position. Columns are left out, as nothing shows them at run time. */
  int location(Location location) {
    Integer known = located.get(location);
    if (known != null) {
      return known;
    }
    Location call = location.inlinedAt();
    int scope =
        call == null ? function : inlinedScopes.computeIfAbsent(location.scope(), this::subprogram);
    if (!location.file().equals(call == null ? functionFile : location.scope().file())) {
      int file = file(location.file());
      scope =
          node("!DILexicalBlockFile(scope: !" + scope + ", file: !" + file + ", discriminator: 0)");
    }
    Place place = new Place(location.line(), scope, call == null ? NONE : location(call));
    int node = places.computeIfAbsent(place, this::place);
    located.put(location, node);
    return node;
  }

  void writeTo(StringBuilder out) {
    out.append(text).append('\n');
  }

  private int place(Place place) {
    return add(
        "!DILocation(line: "
            + Math.max(place.line, 0)
            + ", scope: !"
            + place.scope
            + (place.inlinedAt == NONE ? ")" : ", inlinedAt: !" + place.inlinedAt + ")"));
  }

  private int subprogram(Scope scope) {
    int line = Math.max(scope.line(), 0);
    return add(
        "distinct !DISubprogram(name: "
            + Quoting.bytes(scope.name())
            + (", file: !" + file(scope.file()) + ", line: " + line + ", scopeLine: " + line)
            + (", type: !" + functionType + (scope.wrapper() ? ", flags: DIFlagArtificial" : ""))
            + (", spFlags: DISPFlagDefinition, unit: !" + unit + ")"));
  }

  private int file(String name) {
    return files.computeIfAbsent(
        name, _ -> add("!DIFile(filename: " + Quoting.text(name) + ", directory: \"\")"));
  }

  private String aliasClass(String name, String root) {
    int parent = node("!{!" + Quoting.text(root) + "}");
    int type = node("!{!" + Quoting.text(name) + ", !" + parent + ", i64 0}");
    return ", !tbaa !" + node("!{!" + type + ", !" + type + ", i64 0}");
  }

  private int node(String definition) {
    return unique.computeIfAbsent(definition, this::add);
  }

  private int add(String definition) {
    text.append('!').append(nodeCount).append(" = ").append(definition).append('\n');
    return nodeCount++;
  }
}
