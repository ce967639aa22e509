package lathe.go.lower.meta;

import lathe.go.release.Change;
import lathe.go.release.GoRelease;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;

/** The values of {@code abi.Kind}, each with the size of what its descriptors add to a header. */
enum Kind {
  BOOL(1, 0),
  INT(2, 0),
  INT8(3, 0),
  INT16(4, 0),
  INT32(5, 0),
  INT64(6, 0),
  UINT(7, 0),
  UINT8(8, 0),
  UINT16(9, 0),
  UINT32(10, 0),
  UINT64(11, 0),
  UINTPTR(12, 0),
  FLOAT32(13, 0),
  FLOAT64(14, 0),
  COMPLEX64(15, 0),
  COMPLEX128(16, 0),
  ARRAY(17, 3),
  CHAN(18, 2),
  FUNC(19, 1),
  INTERFACE(20, 4),
  MAP(21, 8),
  POINTER(22, 1),
  SLICE(23, 1),
  STRING(24, 0),
  STRUCT(25, 4),
  UNSAFE_POINTER(26, 0);

  final int code;
  final int extraWords;

  Kind(int code, int extraWords) {
    this.code = code;
    this.extraWords = extraWords;
  }

  /** Returns the words that the kind's descriptors add to a header in a release. */
  int extraWords(GoRelease release) {
    return this == MAP && release.has(Change.MAP_STRIDES) ? extraWords + 3 : extraWords;
  }

  static Kind of(Type type) {
    return switch (type.underlying()) {
      case BasicType basic -> valueOf(basic.defaultType().name());
      case ArrayType _ -> ARRAY;
      case ChanType _ -> CHAN;
      case Signature _ -> FUNC;
      case InterfaceType _ -> INTERFACE;
      case MapType _ -> MAP;
      case PointerType _ -> POINTER;
      case SliceType _ -> SLICE;
      case StructType _ -> STRUCT;
      default -> throw new IllegalArgumentException(type + " has no descriptor");
    };
  }
}
