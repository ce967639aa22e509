package lathe.driver.host;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** A request that Lathe cannot carry out, through no fault of its own. The message is for users. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Refusal(String message) {
    super(message, null, false, false);
  }

  /** Puts a refusal or an I/O failure into words, as Java's own messages often give only a path. */
  public static String describe(Throwable failure) {
    return switch (failure) {
      case UncheckedIOException e when e.getCause() != null -> describe(e.getCause());
      case NoSuchFileException e -> "open " + e.getFile() + ": no such file or directory";
      case AccessDeniedException e -> "open " + e.getFile() + ": permission denied";
      default -> String.valueOf(failure.getMessage());
    };
  }
}
