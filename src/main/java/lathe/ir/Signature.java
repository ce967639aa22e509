package lathe.ir;

import java.util.ArrayList;
import java.util.List;

/**
 * What a function takes and gives.
 *
 * @param hasContext whether one more pointer follows the parameters. A caller may pass a context to
 *     a function that takes none; any other difference between a call and its callee bars inlining.
 */
public record Signature(List<Parameter> parameters, List<Scalar> results, boolean hasContext) {
  /** How a parameter is used. */
  public enum Role {
    VALUE,
    /** Points to a copy that the callee owns until it returns. The address is never retained. */
    INDIRECT,
    /** Points to fresh memory that the callee fills. The address is never retained. */
    RESULT
  }

  /** One parameter; {@code size} counts the bytes behind an indirect or result pointer. */
  public record Parameter(Scalar type, Role role, long size) {
    public static Parameter of(Scalar type) {
      return new Parameter(type, Role.VALUE, 0);
    }
  }

  /** Returns the signature of a function of plain values without context. */
  public static Signature of(List<Scalar> parameters, List<Scalar> results) {
    return new Signature(parameters.stream().map(Parameter::of).toList(), results, false);
  }

  /** Returns the types of what a call passes: the parameters, then any context. */
  public List<Scalar> argumentTypes() {
    List<Scalar> types = new ArrayList<>(parameters.size() + 1);
    parameters.forEach(parameter -> types.add(parameter.type()));
    if (hasContext) {
      types.add(Scalar.PTR);
    }
    return types;
  }

  /** Tells whether a call with the given signature passes and expects what this one does. */
  public boolean accepts(Signature call) {
    return (call.hasContext || !hasContext)
        && parameters.equals(call.parameters)
        && results.equals(call.results);
  }

  public Signature withContext(boolean context) {
    return new Signature(parameters, results, context);
  }
}
