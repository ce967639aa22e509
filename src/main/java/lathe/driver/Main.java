package lathe.driver;

/** The JVM's entry point. */
public final class Main {
  private Main() {}

  /** Prints the version. */
  public static void main(String[] args) {
    System.out.println("lathe version 0.1.0");
  }
}
