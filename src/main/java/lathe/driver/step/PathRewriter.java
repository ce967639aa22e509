package lathe.driver.step;

import java.util.function.UnaryOperator;

/**
 * The rewriting of file names that {@code -trimpath} asks for.
 *
 * @param rules separated by semicolons, each {@code prefix} or {@code prefix=>replacement}; the
 *     first that matches whole path elements applies
 */
record PathRewriter(String rules) implements UnaryOperator<String> {

  @Override
  public String apply(String path) {
    for (String rule : rules.split(";", -1)) {
      int arrow = rule.lastIndexOf("=>");
      String prefix = arrow < 0 ? rule : rule.substring(0, arrow);
      String replacement = arrow < 0 ? "" : rule.substring(arrow + 2);
      if (prefix.isEmpty()) {
        continue;
      }
      if (path.equals(prefix)) {
        return replacement;
      }
      if (path.startsWith(prefix + "/")) {
        String rest = path.substring(prefix.length() + 1);
        return replacement.isEmpty() ? rest : replacement + "/" + rest;
      }
    }
    return path;
  }
}
