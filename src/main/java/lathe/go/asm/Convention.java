package lathe.go.asm;

import java.util.List;

/**
 * The registers of Lathe's calling convention, by the numbers that instructions give them.
 *
 * @param internalArguments how many integers an adapter can pass to ABIInternal assembly
 */
record Convention(
    List<Integer> arguments,
    int floatArguments,
    List<Integer> results,
    int floatResults,
    int internalArguments) {
  static final Convention AMD64 =
      new Convention(
          List.of(Code.RDI, Code.RSI, Code.RDX, Code.RCX, Code.R8, Code.R9),
          8,
          List.of(Code.RAX, Code.RDX, Code.RCX, Code.R8),
          4,
          9);

  static final Convention ARM64 =
      new Convention(List.of(0, 1, 2, 3, 4, 5, 6, 7), 8, List.of(0, 1, 2, 3, 4, 5, 6, 7), 8, 8);
}
