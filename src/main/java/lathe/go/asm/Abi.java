package lathe.go.asm;

/** gc's calling conventions. In both, a callee may overwrite every register but SP and BP. */
enum Abi {
  /** Arguments and results lie above the return address. */
  ABI0(".abi0"),

  /** Arguments and results are in registers. Only the library's assembly may use it. */
  INTERNAL(".abiinternal");

  private final String suffix;

  Abi(String suffix) {
    this.suffix = suffix;
  }

  /** Returns the symbol of a function's entry point for this convention. */
  String entry(String function) {
    return function + suffix;
  }
}
