package lathe.go.asm;

import static lathe.go.asm.Code.WORD;

import java.util.ArrayList;
import java.util.List;
import lathe.go.lower.meta.Shapes;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.ir.Layout;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/** Where the arguments and results of one call lie: in an ABI0 frame, and in Lathe's convention. */
final class CallLayout {
  /**
   * The place of a scalar in Lathe's convention.
   *
   * @param number that of a register, or else of a word: among the arguments on the stack, or in
   *     the memory for results that got no register
   */
  record Place(boolean isRegister, int number) {
    long offset() {
      return (long) number * WORD;
    }
  }

  /** A scalar at an offset in the ABI0 frame. */
  record Piece(Scalar type, long offset, Place place) {}

  /** A value at an offset in the ABI0 frame, which Lathe passes by its address. */
  record Aggregate(long offset, long size, Place address) {}

  /** Hands out the places of arguments or of results, in order. */
  private static final class Places {
    private final List<Integer> registers;
    private final int floatRegisters;
    private int integers;
    private int floats;
    private int words;

    Places(List<Integer> registers, int floatRegisters) {
      this.registers = registers;
      this.floatRegisters = floatRegisters;
    }

    Place next(Scalar type) {
      if (type.isFloat() ? floats == floatRegisters : integers == registers.size()) {
        return new Place(false, words++);
      }
      return new Place(true, type.isFloat() ? floats++ : registers.get(integers++));
    }
  }

  final List<Piece> arguments = new ArrayList<>();
  final List<Piece> results = new ArrayList<>();
  final List<Aggregate> aggregateArguments = new ArrayList<>();
  final List<Aggregate> aggregateResults = new ArrayList<>();

  /** The argument that points to the results that got no register, if there are any. */
  final @Nullable Place overflowAddress;

  final int overflowWords;
  final int stackWords;

  /** The size of the ABI0 frame. */
  final long frameSize;

  private final Convention convention;

  CallLayout(Signature signature, Shapes shapes, Convention convention) {
    this.convention = convention;
    List<Type> inputs = new ArrayList<>(signature.paramTypes());
    if (signature.receiver() != null) {
      inputs.addFirst(signature.receiver().type());
    }
    Places in = new Places(convention.arguments(), convention.floatArguments());
    Places out = new Places(convention.results(), convention.floatResults());
    long[] inputOffsets = offsets(inputs, 0, shapes);
    long[] resultOffsets = offsets(signature.resultTypes(), inputOffsets[inputs.size()], shapes);
    // The addresses of aggregate results are the first arguments.
    assign(signature.resultTypes(), resultOffsets, shapes, out, results, in, aggregateResults);
    assign(inputs, inputOffsets, shapes, in, arguments, in, aggregateArguments);
    overflowWords = out.words;
    overflowAddress = overflowWords == 0 ? null : in.next(Scalar.PTR);
    stackWords = in.words;
    frameSize = resultOffsets[signature.results().size()];
  }

  /** Returns the arguments that point to values in memory. */
  List<Place> addresses() {
    List<Place> addresses = new ArrayList<>();
    aggregateArguments.forEach(aggregate -> addresses.add(aggregate.address()));
    aggregateResults.forEach(aggregate -> addresses.add(aggregate.address()));
    if (overflowAddress != null) {
      addresses.add(overflowAddress);
    }
    return addresses;
  }

  /** Tells whether an adapter can call a function of a convention. */
  boolean suits(Abi abi) {
    long integers = arguments.stream().filter(piece -> !piece.type().isFloat()).count();
    return abi == Abi.ABI0
        || (addresses().isEmpty()
            && integers <= convention.internalArguments()
            && arguments.stream().allMatch(p -> !p.type().isFloat() || p.place().isRegister()));
  }

  /** Returns the offset of each value, and then that of the first word after them. */
  private static long[] offsets(List<Type> types, long start, Shapes shapes) {
    long[] offsets = new long[types.size() + 1];
    long end = start;
    for (int i = 0; i < types.size(); i++) {
      Layout layout = shapes.layout(types.get(i));
      offsets[i] = roundUp(end, layout.alignment());
      end = offsets[i] + layout.size();
    }
    offsets[types.size()] = roundUp(end, WORD);
    return offsets;
  }

  private static void assign(
      List<Type> types,
      long[] offsets,
      Shapes shapes,
      Places scalarPlaces,
      List<Piece> pieces,
      Places addressPlaces,
      List<Aggregate> aggregates) {
    for (int i = 0; i < types.size(); i++) {
      Type type = types.get(i);
      if (shapes.isScalarLike(type)) {
        for (Shapes.Part part : shapes.parts(type)) {
          pieces.add(
              new Piece(
                  part.scalar(), offsets[i] + part.offset(), scalarPlaces.next(part.scalar())));
        }
      } else {
        aggregates.add(
            new Aggregate(offsets[i], shapes.sizeOf(type), addressPlaces.next(Scalar.PTR)));
      }
    }
  }

  static long roundUp(long size, int alignment) {
    return Math.ceilDiv(size, alignment) * alignment;
  }
}
