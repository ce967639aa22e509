package lathe.go.lower.meta;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.NamedType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymbolsTest {
  private final Symbols symbols = new Symbols();

  @ParameterizedTest
  @CsvSource({
    "net/http, net/http",
    "gopkg.in/yaml.v3, gopkg.in/yaml%2ev3",
    "a b/é@1, a%20b/%c3%a9%401"
  })
  void escapesImportPaths(String path, String prefix) {
    assertEquals(prefix, Symbols.prefix(path));
  }

  @Test
  void namesFunctionsAsGcDoes() {
    GoPackage pkg =
        Declared.in(
            "a/p",
            """
            import _ "unsafe"
            type T[E any] struct{}
            func (*T[E]) m() {}
            func F[E any]() {}
            //go:linkname now runtime.nanotime
            func now() int64
            var v T[string]
            """);
    assertEquals(
        new Symbols.Name("a/p.F[int]", "a/p.F[...]"),
        symbols.function((Func) pkg.lookup("F"), List.of(BasicType.INT)));
    assertEquals(
        new Symbols.Name("a/p.(*T[string]).m", "a/p.(*T[...]).m"),
        symbols.function(((NamedType) pkg.lookup("v").type()).methods().getFirst()));
    assertEquals("runtime.nanotime", symbols.function((Func) pkg.lookup("now")).symbol());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          []byte                    | []uint8                   | true
          interface{ A(); error }   | interface{ Error() string; A() } | true
          func(a int) (b rune)      | func(int) int32           | true
          func(...int)              | func([]int)               | false
          struct{ int }             | struct{ int int }         | false
          struct{ byte }            | struct{ uint8 }           | false
          struct{ A int "x" }       | struct{ A int }           | false
          chan (<-chan int)         | chan<- (chan int)         | false
          """)
  void onlyIdenticalTypesShareAName(String first, String second, boolean identical) {
    String name = symbols.linkString(Declared.type(first));
    assertEquals(identical, name.equals(new Symbols().linkString(Declared.type(second))));
  }

  @Test
  void unexportedFieldsBelongToTheirPackage() {
    assertNotEquals(
        symbols.linkString(Declared.in("a/p", "var v struct{ x int }").lookup("v").type()),
        symbols.linkString(Declared.in("b/p", "var v struct{ x int }").lookup("v").type()));
  }

  @Test
  void longNamesAreShortenedAndStayDistinct() {
    String start = "func(" + "string, ".repeat(200);
    String name = symbols.linkString(Declared.type(start + "int)"));
    assertTrue(name.length() < 200, name);
    assertNotEquals(name, symbols.linkString(Declared.type(start + "uint)")));
  }
}
