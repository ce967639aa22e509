package lathe.ir;

/** Who else may define or use a symbol. */
public enum Linkage {
  /** Used by this module alone, and dropped when it is not. */
  PRIVATE,
  /** Defined once in the program. */
  EXPORTED,
  /** Defined alike by every module that uses it, and dropped by one that does not. */
  MERGED,
  /** Merged, but kept because modules that import this one rely on its copy. */
  MERGED_KEPT
}
