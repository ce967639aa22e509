package lathe.llvm;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lathe.ir.Global;
import lathe.ir.Location;
import lathe.ir.Module;
import lathe.ir.Scalar;
import lathe.ir.Scope;
import lathe.ir.SourceVariable;
import lathe.llvm.codegen.CodeGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A module's metadata: source positions and variables, and facts about memory and branches. Nearly
 * every node is written before its uses, which spares LLVM's parser the work of forward references.
 */
final class Metadata {
  private record Place(int line, int scope, int inlinedAt) {}

  private static final int NONE = -1;

  private final StringBuilder text = new StringBuilder();
  private int nodeCount;
  private final Map<String, Integer> unique = new HashMap<>();
  private final Map<String, Integer> files = new HashMap<>();
  private final Map<Scope, Integer> inlinedScopes = new HashMap<>();
  private final DebugTypes types = new DebugTypes(this);
  private final List<Integer> globals = new ArrayList<>();
  private final int globalList;
  private final int unit;
  private final int functionType;

  private int function;
  private String functionFile = "";
  private Map<Location, Integer> located = new IdentityHashMap<>();
  private Map<Place, Integer> places = new HashMap<>();
  private Map<SourceVariable.Extent, Integer> extents = new IdentityHashMap<>();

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

  Metadata(Module module) {
    int retained = add(list(module.sourceTypes.stream().map(types::node).toList()));
    globalList = reserve();
    unit =
        add(
            "distinct !DICompileUnit(language: DW_LANG_"
                + module.language
                + (", file: !" + file(module.name))
                + (", retainedTypes: !" + retained + ", globals: !" + globalList)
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

  /** Returns the attachment that makes a global a variable, or nothing if it is none. */
  String describe(Global global) {
    if (global.sourceType == null) {
      return "";
    }
    int variable =
        add(
            "distinct !DIGlobalVariable(name: "
                + Quoting.text(global.symbol)
                + (", scope: !" + unit + ", type: !" + types.node(global.sourceType))
                + ", isLocal: false, isDefinition: true)");
    globals.add(add("!DIGlobalVariableExpression(var: !" + variable + ", expr: !DIExpression())"));
    return ", !dbg !" + globals.getLast();
  }

  /** Returns a new node for a function, to which the following locations and variables belong. */
  int beginFunction(Scope scope, String moreFields) {
    extents = new IdentityHashMap<>();
    located = new IdentityHashMap<>();
    places = new HashMap<>();
    functionFile = scope.file();
    function = subprogram(scope, moreFields);
    return function;
  }

  int variable(SourceVariable variable) {
    return add(
        "distinct !DILocalVariable(name: "
            + Quoting.text(variable.name)
            + (", arg: " + variable.parameter + ", scope: !" + extent(variable.extent))
            + (", type: !" + types.node(variable.type) + ")"));
  }

  /** Returns a position at which a variable is visible. */
  int locationOf(SourceVariable variable) {
    return places.computeIfAbsent(new Place(0, extent(variable.extent), NONE), this::place);
  }

  private int extent(SourceVariable.@Nullable Extent extent) {
    if (extent == null) {
      return function;
    }
    Integer node = extents.get(extent);
    if (node == null) {
      int outer = extent(extent.outer);
      node =
          add("distinct !DILexicalBlock(scope: !" + outer + ", file: !" + file(functionFile) + ")");
      extents.put(extent, node);
    }
    return node;
  }

  /** Returns the node for a position. Columns are left out, as nothing shows them at run time. */
  int location(Location location) {
    Integer known = located.get(location);
    if (known != null) {
      return known;
    }
    Location call = location.inlinedAt();
    int scope =
        call == null
            ? extent(location.extent())
            : inlinedScopes.computeIfAbsent(location.scope(), this::inlinedSubprogram);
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
    define(globalList, list(globals));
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

  /** For a language that it does not know, addr2line shows only linkage names. */
  private int inlinedSubprogram(Scope scope) {
    return subprogram(scope, ", linkageName: " + Quoting.text(scope.name()));
  }

  private int subprogram(Scope scope, String moreFields) {
    int line = Math.max(scope.line(), 0);
    return add(
        "distinct !DISubprogram(name: "
            + Quoting.text(scope.name())
            + (", file: !" + file(scope.file()) + ", line: " + line + ", scopeLine: " + line)
            + (", type: !" + functionType + (scope.wrapper() ? ", flags: DIFlagArtificial" : ""))
            + (", spFlags: DISPFlagDefinition, unit: !" + unit + moreFields + ")"));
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
    int node = reserve();
    define(node, definition);
    return node;
  }

  /** Returns a node that can be referred to before it is {@linkplain #define defined}. */
  int reserve() {
    return nodeCount++;
  }

  void define(int node, String definition) {
    text.append('!').append(node).append(" = ").append(definition).append('\n');
  }

  static String list(Collection<Integer> nodes) {
    return nodes.stream().map(node -> "!" + node).collect(Collectors.joining(", ", "!{", "}"));
  }
}
