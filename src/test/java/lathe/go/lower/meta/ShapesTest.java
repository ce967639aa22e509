package lathe.go.lower.meta;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.ir.Layout;
import lathe.ir.Scalar;
import lathe.ir.Signature.Parameter;
import lathe.ir.Signature.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapesTest {
  private final Shapes shapes = new Shapes(Declared.SIZES);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bool                                  | I1@0
          complex64                             | F32@0 F32@4
          []int                                 | PTR@0 I64@8 I64@16
          error                                 | PTR@0 PTR@8
          [0]string                             | ''
          [9]struct{}                           | ''
          [1]struct{ a int8; _ float64 }        | I8@0 F64@8
          [2]int8                               | memory
          struct{ a, b, c, d any }              | PTR@0 PTR@8 PTR@16 PTR@24 PTR@32 PTR@40 PTR@48 PTR@56
          struct{ a, b, c, d any; e bool }      | memory
          struct{ a int; b [2]int }             | memory
          """)
  void flattensSmallTypes(String literal, String expected) {
    Type type = Declared.type(literal);
    assertEquals(
        expected,
        shapes.isScalarLike(type)
            ? shapes.parts(type).stream()
                .map(part -> part.scalar() + "@" + part.offset())
                .collect(joining(" "))
            : "memory");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          func()                           | true
          [1]struct{ _ [0]int; p *int }    | true
          struct{ p *int; _ struct{} }     | false
          uintptr                          | false
          """)
  void onlyOnePointerIsDirect(String literal, boolean direct) {
    assertEquals(direct, shapes.isDirect(Declared.type(literal)));
  }

  @Test
  void longArraysHaveFewRuns() {
    assertEquals(
        List.of(new Layout.Run(8, 1_000_000, 24)),
        shapes.layout(Declared.type("[1000][1e3]struct{ n int; s string }")).pointers());
  }

  @Test
  void resultsInMemoryComeBeforeTheReceiver() {
    Signature function = (Signature) Declared.type("func([3]int16, float32) (bool, [2]int)");
    lathe.ir.Signature signature = shapes.signature(function, BasicType.INT8);
    assertEquals(
        List.of(
            new Parameter(Scalar.PTR, Role.RESULT, 16),
            Parameter.of(Scalar.I8),
            new Parameter(Scalar.PTR, Role.INDIRECT, 6),
            Parameter.of(Scalar.F32)),
        signature.parameters());
    assertEquals(List.of(Scalar.I1), signature.results());
  }

  @ParameterizedTest
  @CsvSource({
    "map[int8]int32, 8, 4, true",
    "map[string]struct{}, 16, 0, true",
    "map[[128]byte]bool, 129, 128, true",
    "map[[129]byte]bool, 16, 8, false",
    "map[bool][17]int, 16, 8, false"
  })
  void laysOutTheSlotsOfMaps(String literal, long slotSize, long elementOffset, boolean direct) {
    MapLayout layout = MapLayout.of((MapType) Declared.type(literal), shapes);
    assertEquals(slotSize, layout.slotSize());
    assertEquals(elementOffset, layout.elementOffset());
    assertEquals(direct, layout.isDirect());
    assertEquals(Long.BYTES + MapLayout.GROUP_SLOTS * slotSize, layout.group().size());
  }
}
