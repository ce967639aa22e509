package lathe.go.release;

/** Everything that the compiler does differently from some release on. */
public enum Change {
  /** A concrete method may have type parameters, where the language version allows it too. */
  GENERIC_METHODS(GoRelease.GO_1_27),

  /** A promoted field may be a key of a struct literal, where the language version allows it. */
  PROMOTED_KEYS(GoRelease.GO_1_27),

  /**
   * Literals, conversions, sends and map indices infer the type arguments of a generic function,
   * and so does a destination whose type is a type parameter.
   */
  WIDER_INFERENCE(GoRelease.GO_1_27),

  /** A loop cannot range over a function whose yield function is variadic. */
  NO_VARIADIC_YIELD(GoRelease.GO_1_27),

  /** The error for a field that is selected from a type blames the type. */
  FIELD_OF_TYPE_ERROR(GoRelease.GO_1_27),

  /** The size of a type that contains a recursive one is not constant, which is a further error. */
  RECURSIVE_SIZE_VARIES(GoRelease.GO_1_27),

  /** A relative name in a line directive starts from the folder of the file that holds it. */
  LINE_NAMES_BESIDE_FILE(GoRelease.GO_1_27),

  /** The library may spell {@code go:linkname} as {@code go:linknamestd}. */
  LINKNAMESTD(GoRelease.GO_1_27),

  /** {@code abi.MapType} gives an offset and a stride for keys, and the same for elements. */
  MAP_STRIDES(GoRelease.GO_1_27);

  final GoRelease since;

  Change(GoRelease since) {
    this.since = since;
  }
}
