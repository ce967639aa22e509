package lathe.go.lower;

import java.util.List;
import lathe.go.lower.meta.Shapes;
import lathe.go.types.Type;
import lathe.ir.Layout;

/** How values of one type are held. */
record Shape(Shapes shapes, Type type) {
  Layout layout() {
    return shapes.layout(type);
  }

  long size() {
    return shapes.sizeOf(type);
  }

  boolean inMemory() {
    return !shapes.isScalarLike(type);
  }

  List<Shapes.Part> parts() {
    return shapes.parts(type);
  }
}
