package lathe.ir;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The definitions of one compilation, by symbol, in the order of their making. */
public final class Module {
  public final String name;
  public final Map<String, Function> functions = new LinkedHashMap<>();
  public final Map<String, Global> globals = new LinkedHashMap<>();

  /** The types that a debugger must find here, whether or not a variable has them. */
  public final List<SourceType> sourceTypes = new ArrayList<>();

  /** DWARF's name for the source language, which decides how a debugger reads expressions. */
  public String language = "C99";

  public Module(String name) {
    this.name = name;
  }

  public boolean defines(String symbol) {
    return functions.containsKey(symbol) || globals.containsKey(symbol);
  }

  public Function add(Function function) {
    requireNew(function.symbol);
    functions.put(function.symbol, function);
    return function;
  }

  public Global add(Global global) {
    requireNew(global.symbol);
    globals.put(global.symbol, global);
    return global;
  }

  private void requireNew(String symbol) {
    if (defines(symbol)) {
      throw new IllegalStateException(symbol + " is defined twice");
    }
  }
}
