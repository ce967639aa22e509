package lathe.go.check;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Changes Go programs a few tokens at a time. Most results still parse, so they reach parts of the
 * checker that changes to single bytes seldom do.
 */
final class Mutator {
  private static final Pattern COMMENT = Pattern.compile("//.*|/\\*(?s:.*?)\\*/");
  private static final Pattern TOKEN = Pattern.compile("\"[^\"\\n]*\"|\\w+|\\s+|(?s:.)");
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          break case chan const continue default defer else fallthrough for func go goto if import
          interface map package range return select struct switch type var
          """
              .split("\\s"));

  /** What may stand for a name or literal; each {@code #} is a name from the program. */
  private static final List<String> OPERANDS =
      List.of(
          """
          #;#;#;#;#;#;#;#;#;#;#;#;_;nil;0;1.5;"s";iota;any;int;comparable;error;*#;&#;(#);[]#;[#]#;[2]#
          #[#];#[#, #];#[:];#.#;#();#(#);#(#, #);#(#...);#{};#{#};#{#: #};#.(#);<-#;chan #;map[#]#;~#
          # | #;# + #;# << #;# == #;func(#) #;func() { # = # };struct{ # };struct{ f # };interface{ # }
          interface{ m() # };len(#);new(#);make(#);unsafe.Sizeof(#);[len(#)]#;[unsafe.Sizeof(#)]#
          """
              .split("[;\n]"));

  private final Random random;

  Mutator(long seed) {
    random = new Random(seed);
  }

  String mutate(String program, int changes) {
    List<String> tokens =
        TOKEN
            .matcher(COMMENT.matcher(program).replaceAll(""))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toList());
    List<Integer> places =
        IntStream.range(0, tokens.size()).filter(i -> isOperand(tokens.get(i))).boxed().toList();
    List<String> names = places.stream().map(tokens::get).toList();
    // The first place is the name of the package.
    for (int i = 0; i < changes && places.size() > 1; i++) {
      int place = random.nextInt(1, places.size());
      StringBuilder operand = new StringBuilder();
      for (char c : OPERANDS.get(random.nextInt(OPERANDS.size())).toCharArray()) {
        // Names nearby are likely to be in scope.
        int nearby = Math.clamp(place + random.nextInt(-20, 20), 1, names.size() - 1);
        operand.append(c == '#' ? names.get(nearby) : c);
      }
      tokens.set(places.get(place), operand.toString());
    }
    return String.join("", tokens);
  }

  private static boolean isOperand(String token) {
    return Character.isLetterOrDigit(token.charAt(0)) && !KEYWORDS.contains(token);
  }
}
