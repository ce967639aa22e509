package lathe.go.types;

import java.util.List;

/**
 * The use of a generic function or type.
 *
 * @param typeArgs all type arguments, written or inferred
 * @param type the instantiated signature or type
 */
public record Instantiation(List<Type> typeArgs, Type type) {}
