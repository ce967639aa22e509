package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.lower.meta.Shapes;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Value;

/** Moves Go values between scalars and memory. */
final class Memory {
  static final long WORD = 8;
  static final Constant ZERO_BASE = Constant.address("runtime.zerobase");

  /** The largest object whose pointers the allocator takes from the layout alone. */
  private static final long SELF_DESCRIBING_SIZE = 64 * WORD;

  private static final long LARGEST_TEMPORARY = 1 << 20;

  private Memory() {}

  /** Loads a value if it is scalar-like, and leaves any other where it is. */
  static Operand fetch(Body b, Operand operand) {
    if (!(operand instanceof Operand.Stored stored) || b.shape(stored.type()).inMemory()) {
      return operand;
    }
    List<Value> parts = new ArrayList<>();
    for (Shapes.Part part : b.shape(stored.type()).parts()) {
      Value address = b.ir.offset(stored.address(), part.offset());
      parts.add(
          b.ir.load(part.scalar(), address, part.isLength() ? Op.Access.LENGTH : Op.Access.PLAIN));
    }
    return new Operand.Scalars(stored.type(), parts);
  }

  static Operand load(Body b, Type type, Value address) {
    return fetch(b, new Operand.Stored(type, address, false));
  }

  /** Returns the present value of an operand, which later stores do not change. */
  static Operand snapshot(Body b, Operand operand) {
    Operand fetched = fetch(b, operand);
    if (fetched instanceof Operand.Stored stored && !stored.owned()) {
      return new Operand.Stored(stored.type(), copyToSlot(b, stored), true);
    }
    return fetched;
  }

  static void store(Body b, Value address, Operand operand) {
    Shape shape = b.shape(operand.type());
    switch (fetch(b, operand)) {
      case Operand.Stored stored ->
          b.ir.effect(new Op.Copy(shape.layout()), address, stored.address(), word(1));
      case Operand.Scalars scalars -> {
        for (int i = 0; i < scalars.parts().size(); i++) {
          b.ir.store(b.ir.offset(address, shape.parts().get(i).offset()), scalars.part(i));
        }
      }
    }
  }

  /** Returns an address at which the value can be read. */
  static Value addressOf(Body b, Operand operand) {
    return operand instanceof Operand.Stored stored ? stored.address() : copyToSlot(b, operand);
  }

  static Value copyToSlot(Body b, Operand operand) {
    Value slot = slot(b, operand.type());
    store(b, slot, operand);
    return slot;
  }

  static Value slot(Body b, Type type) {
    Layout layout = b.shape(type).layout();
    return layout.size() > LARGEST_TEMPORARY ? allocate(b, type) : b.ir.slot(layout);
  }

  static void clear(Body b, Type type, Value address) {
    Shape shape = b.shape(type);
    if (shape.inMemory()) {
      b.ir.effect(new Op.Zero(shape.layout()), address, word(1));
    } else {
      store(b, address, zero(b, type));
    }
  }

  static Operand zero(Body b, Type type) {
    Shape shape = b.shape(type);
    if (shape.inMemory()) {
      Value slot = slot(b, type);
      clear(b, type, slot);
      return new Operand.Stored(type, slot, true);
    }
    List<Value> parts = new ArrayList<>();
    shape.parts().forEach(part -> parts.add(Constant.zero(part.scalar())));
    return new Operand.Scalars(type, parts);
  }

  /** Allocates one zeroed variable. */
  static Value allocate(Body b, Type type) {
    return allocate(b, type, word(1), true);
  }

  static Value allocate(Body b, Type element, Value count, boolean zeroed) {
    Layout layout = b.shape(element).layout();
    if (count instanceof Constant.Int(_, long length)
        && Long.compareUnsigned(length, SELF_DESCRIBING_SIZE / Math.max(layout.size(), 1)) <= 0) {
      return b.ir.value(new Op.Alloc(layout.repeat(length), zeroed), PTR, word(1), NULL);
    }
    Value descriptor = layout.hasPointers() ? b.descriptor(element) : NULL;
    return b.ir.value(new Op.Alloc(layout, zeroed), PTR, count, descriptor);
  }

  /** Returns the address of an element of an array, without any check. */
  static Value element(Body b, Value base, Type element, Value index) {
    long size = b.shape(element).size();
    if (index instanceof Constant.Int constant) {
      return b.ir.offset(base, constant.value() * size);
    }
    return b.ir.offset(base, size == 1 ? index : b.ir.binary(Op.Binary.MUL, index, word(size)));
  }

  /** Selects a field of a struct, wherever the struct is. */
  static Operand field(Body b, Operand struct, int index) {
    StructType type = (StructType) struct.type().underlying();
    Type fieldType = type.field(index).type();
    long offset = b.unit.shapes.offsetOf(type, index);
    if (struct instanceof Operand.Stored stored) {
      return new Operand.Stored(fieldType, b.ir.offset(stored.address(), offset), false);
    }
    int first = b.unit.shapes.firstPartOf(type, index);
    int count = b.shape(fieldType).parts().size();
    return new Operand.Scalars(fieldType, struct.parts().subList(first, first + count));
  }

  /** Tells the optimiser that the runtime retains what lies at an address. */
  static void retainContents(Body b, Type type, Value address) {
    if (b.shape(type).layout().hasPointers()) {
      b.ir.effect(Op.Hint.ESCAPE_CONTENTS, address);
    }
  }
}
