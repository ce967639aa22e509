package lathe.go.types;

import java.util.List;
import lathe.go.syntax.Decl;

/**
 * The declaration of a generic function or method, with the facts about it.
 *
 * @param declaration the syntax to walk for each instance
 * @param signature the signature whose variables and type parameters the facts mention
 * @param info facts that cover at least the declaration
 */
public record GenericBody(Decl.Func declaration, Signature signature, Info info) {
  /** Returns the substitution for the instance with these receiver's and own type arguments. */
  public Substitution substitution(List<Type> receiverTypeArgs, List<Type> typeArgs) {
    return Substitution.of(signature.receiverTypeParams(), receiverTypeArgs)
        .with(signature.typeParams(), typeArgs);
  }
}
