package lathe.go.types;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An interface type, as written; {@link #methods} and {@link #typeSet} flatten what it embeds. */
public final class InterfaceType implements Type {
  private final List<Func> declaredMethods;
  private final List<Type> embedded;
  private final boolean implicit;
  private @Nullable TypeSet typeSet;
  private boolean computing;

  /** Makes an interface of methods, whose signatures have no receiver, and embedded elements. */
  public InterfaceType(List<Func> declaredMethods, List<Type> embedded) {
    this(declaredMethods, embedded, false);
  }

  private InterfaceType(List<Func> declaredMethods, List<Type> embedded, boolean implicit) {
    this.declaredMethods = List.copyOf(declaredMethods);
    this.embedded = List.copyOf(embedded);
    this.implicit = implicit;
  }

  /** Makes the interface that a constraint such as {@code [P ~int]} abbreviates. */
  public static InterfaceType implicit(Type element) {
    return new InterfaceType(List.of(), List.of(element), true);
  }

  static InterfaceType of(TypeSet typeSet) {
    InterfaceType result = new InterfaceType(typeSet.methods(), List.of());
    result.typeSet = typeSet;
    return result;
  }

  public List<Func> declaredMethods() {
    return declaredMethods;
  }

  public List<Type> embedded() {
    return embedded;
  }

  public boolean isImplicit() {
    return implicit;
  }

  /** Returns all methods, embedded ones too, in the order of a method table. */
  public List<Func> methods() {
    return typeSet().methods();
  }

  /** Tells whether every type implements this interface. */
  public boolean isEmpty() {
    return typeSet().isUniversal();
  }

  public TypeSet typeSet() {
    if (typeSet != null) {
      return typeSet;
    }
    if (computing) {
      // The interface embeds itself, which the checker reports.
      return TypeSet.ALL;
    }
    computing = true;
    TypeSet result = TypeSet.of(declaredMethods, embedded);
    computing = false;
    if (!result.isProvisional()) {
      typeSet = result;
    }
    return result;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof InterfaceType type && Identity.identical(this, type);
  }

  /** Returns a constant: types are hashed before the interfaces that they embed are known. */
  @Override
  public int hashCode() {
    return 0x1face;
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
