package lathe.clang;

import static java.util.Map.entry;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** The instructions of LLVM that a {@link LeafFunction} may have, apart from control flow. */
final class LeafOperations {
  /** The function has something else. */
  static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unsupported() {
      super(null, null, false, false);
    }
  }

  private static final Map<String, Op.Convert> CONVERSIONS =
      Map.ofEntries(
          entry("trunc", Op.Convert.TRUNCATE),
          entry("zext", Op.Convert.ZERO_EXTEND),
          entry("sext", Op.Convert.SIGN_EXTEND),
          entry("fptrunc", Op.Convert.FLOAT_RESIZE),
          entry("fpext", Op.Convert.FLOAT_RESIZE),
          entry("sitofp", Op.Convert.SIGNED_TO_FLOAT),
          entry("uitofp", Op.Convert.UNSIGNED_TO_FLOAT),
          entry("fptosi", Op.Convert.FLOAT_TO_SIGNED),
          entry("fptoui", Op.Convert.FLOAT_TO_UNSIGNED),
          entry("bitcast", Op.Convert.BITCAST),
          entry("ptrtoint", Op.Convert.POINTER_TO_INTEGER),
          entry("inttoptr", Op.Convert.INTEGER_TO_POINTER));

  private static final Map<String, Op.Intrinsic> UNARY_INTRINSICS =
      Map.of(
          "fabs", Op.Intrinsic.FABS,
          "sqrt", Op.Intrinsic.SQRT,
          "floor", Op.Intrinsic.FLOOR,
          "ceil", Op.Intrinsic.CEIL,
          "trunc", Op.Intrinsic.FTRUNC,
          "ctpop", Op.Intrinsic.COUNT_ONES,
          "ctlz", Op.Intrinsic.LEADING_ZEROS,
          "cttz", Op.Intrinsic.TRAILING_ZEROS,
          "bswap", Op.Intrinsic.SWAP_BYTES,
          "bitreverse", Op.Intrinsic.REVERSE_BITS);

  private final Builder ir;
  private final Map<String, Value> values = new HashMap<>();

  LeafOperations(Builder ir) {
    this.ir = ir;
  }

  static @Nullable Scalar findType(String word) {
    return switch (word) {
      case "i1", "i8", "i16", "i32", "i64", "ptr" -> Scalar.valueOf(word.toUpperCase(Locale.ROOT));
      case "float" -> Scalar.F32;
      case "double" -> Scalar.F64;
      default -> null;
    };
  }

  static Scalar type(String word) {
    if (!(findType(word) instanceof Scalar type)) {
      throw new Unsupported();
    }
    return type;
  }

  void define(String name, Value value) {
    values.put(name, value);
  }

  /** Returns the operand whose type is the word at an index. */
  Value typed(List<String> words, int index) {
    if (index + 1 >= words.size()) {
      throw new Unsupported();
    }
    return value(words.get(index), words.get(index + 1));
  }

  Value value(String typeName, String word) {
    Scalar type = type(typeName);
    if (values.get(word) instanceof Value known) {
      return known;
    } else if (word.matches("null|false|undef|poison")) {
      return Constant.zero(type);
    } else if (word.equals("true")) {
      return Constant.TRUE;
    } else if (word.matches("-?\\d+")) {
      return new Constant.Int(type, Long.parseLong(word));
    } else if (word.matches("-?\\d+\\.\\d+e[-+]\\d+")) {
      return Constant.Real.of(type, Double.parseDouble(word));
    } else if (word.matches("0x\\p{XDigit}{1,16}")) {
      return Constant.Real.of(
          type, Double.longBitsToDouble(Long.parseUnsignedLong(word.substring(2), 16)));
    }
    throw new Unsupported();
  }

  /** Gives the value that a register would, if it were read as another type. */
  Value adapt(Value value, Scalar type) {
    if (value.type() == type) {
      return value;
    } else if (value.type() == I64 && type == PTR) {
      return ir.value(Op.Convert.INTEGER_TO_POINTER, PTR, value);
    } else if (value.type() == PTR && type == I64) {
      return ir.value(Op.Convert.POINTER_TO_INTEGER, I64, value);
    } else if (value.type().isInteger() && !type.isFloat() && type.bits() < value.type().bits()) {
      return ir.resize(value, type, false);
    }
    throw new Unsupported();
  }

  void add(List<String> words) {
    if (words.getFirst().startsWith("%")) {
      define(words.getFirst(), compute(words.subList(1, words.size())));
    } else if (words.getFirst().equals("store") && typed(words, 1).type() != Scalar.I8) {
      // C may write a pointer byte by byte, which the back end takes for impossible.
      Value stored = typed(words, 1);
      ir.store(typed(words, 3), adapt(stored, inMemory(stored.type())));
    } else {
      throw new Unsupported();
    }
  }

  /** C's pointers are none of the collector's business, and may alias anything. */
  private static Scalar inMemory(Scalar type) {
    return type == PTR ? I64 : type;
  }

  private Value compute(List<String> words) {
    String name = words.getFirst();
    return switch (name) {
      case "add", "sub", "mul", "sdiv", "udiv", "srem", "urem", "and", "or", "xor" -> binary(words);
      case "shl", "lshr", "ashr", "fadd", "fsub", "fmul", "fdiv" -> binary(words);
      case "icmp" -> compare(words.get(1), typed(words, 2), value(words.get(2), words.get(4)));
      case "fcmp" ->
          compareFloats(words.get(1), typed(words, 2), value(words.get(2), words.get(4)));
      case "select" -> ir.select(typed(words, 1), typed(words, 3), typed(words, 5));
      case "freeze" -> typed(words, 1);
      case "fneg" -> ir.value(Op.Intrinsic.FNEG, type(words.get(1)), typed(words, 1));
      case "load" -> {
        Scalar type = type(words.get(1));
        yield adapt(ir.load(inMemory(type), typed(words, 2)), type);
      }
      case "getelementptr" -> address(words);
      case "call" -> intrinsic(words);
      default -> {
        if (!(CONVERSIONS.get(name) instanceof Op.Convert conversion)) {
          throw new Unsupported();
        }
        Value operand = typed(words, 1);
        yield ir.value(conversion, type(words.get(3)), operand);
      }
    };
  }

  private Value binary(List<String> words) {
    var op = Op.Binary.valueOf(words.getFirst().toUpperCase(Locale.ROOT));
    Value left = typed(words, 1);
    Value right = value(words.get(1), words.get(3));
    // LLVM may shift too far where it will not use the result. Masked, every value is defined.
    if (op == Op.Binary.SHL || op == Op.Binary.LSHR || op == Op.Binary.ASHR) {
      right =
          ir.binary(Op.Binary.AND, right, new Constant.Int(left.type(), left.type().bits() - 1));
    }
    return ir.binary(op, left, right);
  }

  private Value compare(String predicate, Value left, Value right) {
    Value a = left.type() == PTR ? adapt(left, I64) : left;
    Value b = left.type() == PTR ? adapt(right, I64) : right;
    var op = Op.Compare.valueOf(predicate.replace('g', 'l').toUpperCase(Locale.ROOT));
    return predicate.contains("g") ? ir.compare(op, b, a) : ir.compare(op, a, b);
  }

  private Value compareFloats(String predicate, Value a, Value b) {
    return switch (predicate) {
      case "oeq" -> ir.compare(Op.Compare.FEQ, a, b);
      case "une" -> ir.compare(Op.Compare.FNE, a, b);
      case "olt" -> ir.compare(Op.Compare.FLT, a, b);
      case "ole" -> ir.compare(Op.Compare.FLE, a, b);
      case "ogt" -> ir.compare(Op.Compare.FLT, b, a);
      case "oge" -> ir.compare(Op.Compare.FLE, b, a);
      case "ult" -> ir.not(compareFloats("oge", a, b));
      case "ule" -> ir.not(compareFloats("ogt", a, b));
      case "ugt" -> ir.not(compareFloats("ole", a, b));
      case "uge" -> ir.not(compareFloats("olt", a, b));
      default -> throw new Unsupported();
    };
  }

  /** Takes one index into scalars, or into arrays of them, whose words are "N x T". */
  private Value address(List<String> words) {
    int at = 1;
    long stride = 1;
    for (; words.get(at + 1).equals("x") && words.get(at).matches("\\d+"); at += 2) {
      stride *= Long.parseLong(words.get(at));
    }
    stride *= type(words.get(at)).size();
    if (words.size() != at + 5) {
      throw new Unsupported();
    }
    Value index = ir.resize(typed(words, at + 3), I64, true);
    Value bytes = ir.binary(Op.Binary.MUL, index, Constant.word(stride));
    return ir.value(new Op.Offset(false), PTR, typed(words, at + 1), bytes);
  }

  private Value intrinsic(List<String> words) {
    Scalar type = type(words.get(1));
    if (!words.get(2).startsWith("@llvm.")) {
      throw new Unsupported();
    }
    String name = words.get(2).split("\\.", -1)[1];
    Value a = typed(words, 3);
    if (UNARY_INTRINSICS.get(name) instanceof Op.Intrinsic op) {
      return ir.value(op, type, a);
    }
    Value b = typed(words, 5);
    Value zero = Constant.zero(type);
    return switch (name) {
      case "smin", "umin" -> ir.select(compare(name.charAt(0) + "lt", a, b), a, b);
      case "smax", "umax" -> ir.select(compare(name.charAt(0) + "lt", a, b), b, a);
      case "abs" -> ir.select(compare("slt", a, zero), ir.binary(Op.Binary.SUB, zero, a), a);
      case "fmuladd" -> ir.binary(Op.Binary.FADD, ir.binary(Op.Binary.FMUL, a, b), typed(words, 7));
      case "fshl", "fshr" -> {
        if (!a.equals(b)) {
          throw new Unsupported();
        }
        Value count = typed(words, 7);
        Value left = name.equals("fshl") ? count : ir.binary(Op.Binary.SUB, zero, count);
        yield ir.value(Op.Intrinsic.ROTATE_LEFT, type, a, left);
      }
      default -> throw new Unsupported();
    };
  }
}
