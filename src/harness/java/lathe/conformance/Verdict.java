package lathe.conformance;

/** The result of one test, in DejaGnu's terms. */
record Verdict(Status status, String detail) {
  static final Verdict PASS = new Verdict(Status.PASS, "");

  enum Status {
    PASS,
    FAIL,
    /** It failed, as it is known to. */
    XFAIL,
    /** It passed, though it is said to fail. */
    XPASS,
    UNSUPPORTED
  }

  static Verdict failed(String detail) {
    return new Verdict(Status.FAIL, detail);
  }

  static Verdict unsupported(String reason) {
    return new Verdict(Status.UNSUPPORTED, reason);
  }

  /** Returns this verdict for a test that is expected to fail. */
  Verdict expectingFailure() {
    return switch (status) {
      case PASS -> new Verdict(Status.XPASS, detail);
      case FAIL -> new Verdict(Status.XFAIL, detail);
      case XFAIL, XPASS, UNSUPPORTED -> this;
    };
  }
}
