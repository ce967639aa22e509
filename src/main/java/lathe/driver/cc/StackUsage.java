package lathe.driver.cc;

import java.util.HashMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes GCC's {@code .su} format from the prologues in a listing. No Go frame varies in size. */
final class StackUsage {
  private static final Pattern FILE =
      Pattern.compile("(?m)^\\s*\\.file\\s+(\\d+) (?:\"[^\"]*\" )?\"([^\"]*)\"");
  private static final Pattern FUNCTION =
      Pattern.compile("(?ms)^\\s*\\.type\\s+\"?([^\\n]*?)\"?,@function$(.*?)^\\s*\\.size\\s");
  private static final Pattern LINE = Pattern.compile("\\.loc\\s+(\\d+) (\\d+) (\\d+)");
  private static final Pattern SAVED = Pattern.compile("\\.cfi_offset ");
  private static final Pattern RESERVED = Pattern.compile("subq\\s+\\$(\\d+), %rsp");

  private StackUsage() {}

  static String of(String assembly) {
    var files = new HashMap<String, String>();
    FILE.matcher(assembly).results().forEach(file -> files.put(file.group(1), file.group(2)));
    var out = new StringBuilder();
    for (MatchResult function : FUNCTION.matcher(assembly).results().toList()) {
      String code = function.group(2);
      Matcher line = LINE.matcher(code);
      Matcher reserved = RESERVED.matcher(code);
      // The return address counts too.
      long bytes = (SAVED.matcher(code).results().count() + 1) * Long.BYTES;
      bytes += reserved.find() ? Long.parseLong(reserved.group(1)) : 0;
      if (line.find()) {
        out.append(String.join(":", files.get(line.group(1)), line.group(2), line.group(3), ""));
      }
      out.append(function.group(1)).append('\t').append(bytes).append("\tstatic\n");
    }
    return out.toString();
  }
}
