package lathe.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lathe.driver.host.Refusal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvocationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          build .                       | 2 | build -toolexec=T .
          build -O0 -o -O1 .            | 0 | build -toolexec=T -o -O1 .
          build -C dir -O3 .            | 3 | build -C dir -toolexec=T .
          -C dir build .                | 2 | -C dir build -toolexec=T .
          run -O1 main.go -O0 -race     | 1 | run -toolexec=T main.go -O0 -race
          test ./... -O0 -args -O3      | 0 | test -toolexec=T -vet=off ./... -args -O3
          test -vet all -run -race      | 2 | test -toolexec=T -vet=off -run -race
          build -race=false             | 2 | build -toolexec=T -race=false
          """)
  void takesOutOnlyItsOwnOptions(String given, int level, String forGo) {
    List<String> words = List.of(given.split(" "));
    Invocation invocation = Invocation.parse(words, Map.of());
    var passed = new ArrayList<>(invocation.goArguments("T"));
    passed.addAll(words.subList(invocation.rewritten(), words.size()));
    assertEquals(forGo, String.join(" ", passed));
    assertEquals(level, invocation.level());
  }

  @ParameterizedTest
  @CsvSource({
    "build -race, '', -race",
    "build, -mod=mod -msan, -msan",
    "build -buildmode plugin, '', -buildmode=plugin",
    "test . -fuzz=X, '', -fuzz"
  })
  void refusesByName(String given, String presets, String name) {
    List<String> words = List.of(given.split(" "));
    Refusal refusal =
        assertThrows(Refusal.class, () -> Invocation.parse(words, Map.of("GOFLAGS", presets)));
    assertEquals(name + " is not supported", refusal.getMessage());
  }
}
