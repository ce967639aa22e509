package lathe.go.syntax;

/** The directions in which a channel type lets values pass. */
public enum ChanDir {
  BOTH,
  SEND,
  RECEIVE
}
