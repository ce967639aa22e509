package lathe.go.types;

/** A Go type. {@code equals} is the specification's type identity and {@code hashCode} agrees. */
public sealed interface Type
    permits BasicType,
        PointerType,
        SliceType,
        ArrayType,
        MapType,
        ChanType,
        StructType,
        Signature,
        InterfaceType,
        Tuple,
        NamedType,
        TypeParam,
        Union {

  /** Returns the type behind a named type; every other type, type parameters too, is its own. */
  default Type underlying() {
    return this;
  }
}
