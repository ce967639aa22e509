package lathe.link;

/** A program cannot be linked. The message is for the user, with one line for each reason. */
public final class LinkException extends Exception {
  private static final long serialVersionUID = 1;

  LinkException(String message) {
    super(message);
  }
}
