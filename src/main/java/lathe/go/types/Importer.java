package lathe.go.types;

/** Finds the packages that import declarations name. It is never asked for {@code unsafe}. */
@FunctionalInterface
public interface Importer {
  /** Returns the package for a path as the source spells it. */
  GoPackage importPackage(String path) throws ImportException;

  /** Says why a package cannot be imported. */
  final class ImportException extends Exception {
    private static final long serialVersionUID = 1;

    public ImportException(String reason) {
      super(reason);
    }
  }
}
