package lathe.go.cgo;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.go.syntax.Expr;
import lathe.source.Position;

/**
 * The comment before an import of "C".
 *
 * @param start where the comment starts, or the import if there is none
 * @param importStart where the import starts: at its keyword, unless it is in a group
 * @param code the comment as C, with a line directive before it
 */
record Preamble(int start, int importStart, String code) {
  /** The tokens that can come before an import's path. */
  private static final Pattern TOKEN =
      Pattern.compile("//[^\\n]*+|(?s:/\\*.*?\\*/)|\"[^\"]*+\"|`[^`]*+`|\\w++|\\S");

  private static final Pattern ENDS_GROUP = Pattern.compile("[\\s;]*\\)");

  static Preamble of(Text text, Expr.BasicLit path) {
    int offset = text.offsetOf(path.position());
    List<MatchResult> tokens = TOKEN.matcher(text.content).region(0, offset).results().toList();
    int last = lastToken(tokens, tokens.size());
    boolean alone = tokens.get(last).group().equals("import");
    int importStart = alone ? tokens.get(last).start() : offset;
    List<MatchResult> comments =
        commentsBefore(text, tokens, alone ? last : tokens.size(), importStart);
    Matcher after = ENDS_GROUP.matcher(text.content);
    if (comments.isEmpty()
        && tokens.get(last).group().equals("(")
        && after.region(offset + path.text().length(), text.content.length()).lookingAt()) {
      int keyword = lastToken(tokens, last);
      comments = commentsBefore(text, tokens, keyword, tokens.get(keyword).start());
    }
    if (comments.isEmpty()) {
      return new Preamble(importStart, importStart, "");
    }
    int start = comments.getFirst().start();
    Position position = path.position();
    int line = Math.max(position.line() - (position.physicalLine() - text.lineOf(start)), 1);
    var code = new StringBuilder("#line " + line + " " + Text.quote(position.file()) + "\n");
    int previous = start;
    for (MatchResult comment : comments) {
      int end = comment.end() - (comment.group().startsWith("/*") ? 2 : 0);
      code.append(text.slice(previous, comment.start()))
          .append(text.slice(comment.start() + 2, end));
      previous = comment.end();
    }
    return new Preamble(start, importStart, code.append('\n').toString());
  }

  private static int lastToken(List<MatchResult> tokens, int end) {
    int index = end - 1;
    while (isComment(tokens.get(index))) {
      index--;
    }
    return index;
  }

  /** Returns the comments that run up to an offset without an empty line, on lines of their own. */
  private static List<MatchResult> commentsBefore(
      Text text, List<MatchResult> tokens, int end, int offset) {
    int tokenLine = text.lineOf(tokens.get(lastToken(tokens, end)).start());
    int first = end;
    int next = offset;
    while (isComment(tokens.get(first - 1))
        && text.lineOf(tokens.get(first - 1).start()) > tokenLine
        && text.lineOf(tokens.get(first - 1).end() - 1) >= text.lineOf(next) - 1) {
      next = tokens.get(--first).start();
    }
    return tokens.subList(first, end);
  }

  private static boolean isComment(MatchResult token) {
    return token.group().startsWith("/");
  }
}
