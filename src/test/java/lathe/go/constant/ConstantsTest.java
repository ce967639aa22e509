package lathe.go.constant;

import static lathe.go.syntax.BinaryOp.ADD;
import static lathe.go.syntax.BinaryOp.DIV;
import static lathe.go.syntax.BinaryOp.EQ;
import static lathe.go.syntax.BinaryOp.MUL;
import static lathe.go.syntax.BinaryOp.REM;
import static lathe.go.syntax.BinaryOp.SUB;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lathe.go.syntax.LiteralKind;
import lathe.go.syntax.UnaryOp;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ConstantsTest {
  private static Real real(String text) {
    return (Real) Literals.value(LiteralKind.FLOAT, text);
  }

  @ParameterizedTest
  @CsvSource({
    "INT, 0x_fF, 255",
    "INT, 0o17, 15",
    "INT, 017, 15",
    "INT, 0B101, 5",
    "INT, 0, 0",
    "FLOAT, 0x1.8p1, 3",
    "FLOAT, 017., 17",
    "FLOAT, 1_0.5e-1, 1.05",
    "FLOAT, 1e400, 1e+400",
    "IMAGINARY, 017i, (0 + 17i)",
    "IMAGINARY, 0o17i, (0 + 15i)",
    "FLOAT, 1e9999999999, unknown"
  })
  void readsNumbers(LiteralKind kind, String text, String expected) {
    assertEquals(expected, Literals.value(kind, text).toString());
  }

  @Test
  void readsStringsAsBytes() {
    Str escaped = (Str) Literals.value(LiteralKind.STRING, "\"\\xff\\u00e9\\101\\n\"");
    assertArrayEquals(new byte[] {-1, (byte) 0xc3, (byte) 0xa9, 'A', '\n'}, escaped.bytes());
    assertEquals("\"\\xfféA\\n\"", escaped.quoted());
    assertEquals(Str.of("a\n\\b"), Literals.value(LiteralKind.STRING, "`a\r\n\\b`"));
    assertEquals(Constant.of(0x1f600), Literals.value(LiteralKind.RUNE, "'\\U0001F600'"));
  }

  @Test
  void arithmeticIsExact() {
    assertTrue(Constants.compare(EQ, Constants.binary(ADD, real("0.1"), real("0.2")), real("0.3")));
    Constant third = Constants.binary(DIV, real("1.0"), Constant.of(3));
    assertEquals(Constant.of(1), Constants.toInt(Constants.binary(MUL, third, Constant.of(3))));
    assertEquals(Constant.UNKNOWN, Constants.toInt(third));
    assertEquals(Constant.of(-2), Constants.binary(DIV, Constant.of(-7), Constant.of(3)));
    assertEquals(Constant.of(-1), Constants.binary(REM, Constant.of(-7), Constant.of(3)));
    assertEquals(Constant.of(254), Constants.unary(UnaryOp.COMPLEMENT, Constant.of(1), 8));
  }

  @Test
  void roundingOverflowsOnlyPastTheLastHalfStep() {
    assertEquals(Real.of(Float.MAX_VALUE), Constants.roundToFloat(real("0x1.fffffefp127"), 32));
    assertEquals(Constant.UNKNOWN, Constants.roundToFloat(real("0x1.ffffffp127"), 32));
    assertEquals(Real.ZERO, Constants.roundToFloat(real("0x1p-1075"), 64));
    assertEquals(Real.of(Double.MIN_VALUE), Constants.roundToFloat(real("0x1.01p-1075"), 64));
  }

  @Test
  void aLongChainOfStringsIsJoinedWithoutRecursion() {
    Constant sum = Str.EMPTY;
    for (int i = 0; i < 1_000_000; i++) {
      sum = Constants.binary(ADD, sum, Str.of("ab"));
    }
    assertEquals(Str.of("ab".repeat(1_000_000)), sum);
  }

  @Property(seed = "1", tries = 500)
  void roundsDecimalsAsJavaDoes(
      @ForAll @LongRange(min = 0) long digits,
      @ForAll @IntRange(min = -350, max = 280) int exponent) {
    String text = digits + "e" + exponent;
    assertEquals(Double.parseDouble(text), real(text).toDouble());
    assertEquals(Float.parseFloat(text), real(text).toFloat());
  }

  @Property(seed = "1", tries = 200)
  void complexOperationsHaveInverses(
      @ForAll long a, @ForAll long b, @ForAll long c, @ForAll @LongRange(min = 1) long d) {
    Constant x = Constants.complex(Constant.of(a), Constant.of(b));
    Constant y = Constants.complex(Constant.of(c), Constant.of(d));
    assertEquals(x, Constants.binary(MUL, Constants.binary(DIV, x, y), y));
    assertEquals(x, Constants.binary(ADD, Constants.binary(SUB, x, y), y));
  }
}
