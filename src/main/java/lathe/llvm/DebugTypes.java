package lathe.llvm;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import lathe.ir.Scalar;
import lathe.ir.SourceType;

/** The metadata of a module's source types, each written when it is first needed. */
final class DebugTypes {
  private static final long POINTER_BITS = (long) Byte.SIZE * Scalar.PTR.size();

  private final Metadata metadata;
  private final Map<SourceType, Integer> nodes = new IdentityHashMap<>();

  DebugTypes(Metadata metadata) {
    this.metadata = metadata;
  }

  int node(SourceType type) {
    Integer known = nodes.get(type);
    if (known != null) {
      return known;
    }
    int node = metadata.reserve();
    nodes.put(type, node);
    metadata.define(node, definition(type));
    return node;
  }

  private String definition(SourceType type) {
    return switch (type) {
      case SourceType.Basic(String name, long size, SourceType.Encoding encoding) ->
          "!DIBasicType(name: "
              + Quoting.text(name)
              + (", size: " + bits(size))
              + (", encoding: DW_ATE_" + encoding.name().toLowerCase(Locale.ROOT) + ")");
      case SourceType.Pointer pointer ->
          "!DIDerivedType(tag: DW_TAG_pointer_type, baseType: "
              + (pointer.target() == null ? "null" : "!" + node(pointer.target()))
              + (", size: " + POINTER_BITS + ")");
      case SourceType.Array(SourceType element, long length) ->
          "!DICompositeType(tag: DW_TAG_array_type, baseType: !"
              + node(element)
              + (", elements: !{!DISubrange(count: " + length + ")})");
      case SourceType.Alias alias ->
          "!DIDerivedType(tag: DW_TAG_typedef, name: "
              + Quoting.text(alias.name())
              + (", baseType: !" + node(alias.target().get()) + ")");
      // Distinct nodes break the cycles, which LLVM's parser would otherwise have to resolve.
      case SourceType.Struct struct ->
          "distinct "
              + struct(struct.name())
              + (", size: " + bits(struct.size()))
              + (", elements: " + members(struct.members().get()) + ")");
      case SourceType.Foreign(String name) -> struct(name) + ", flags: DIFlagFwdDecl)";
    };
  }

  private static String struct(String name) {
    return "!DICompositeType(tag: DW_TAG_structure_type, name: " + Quoting.text(name);
  }

  private String members(List<SourceType.Member> members) {
    StringJoiner list = new StringJoiner(", ", "!{", "}");
    for (SourceType.Member member : members) {
      list.add(
          "!DIDerivedType(tag: DW_TAG_member, name: "
              + Quoting.text(member.name())
              + (", baseType: !" + node(member.type()))
              + (", offset: " + bits(member.offset()) + ")"));
    }
    return list.toString();
  }

  static long bits(long bytes) {
    return bytes * Byte.SIZE;
  }
}
