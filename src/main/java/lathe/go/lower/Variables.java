package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Location;
import lathe.ir.Value;

/** Where the local variables of one IR function are. */
final class Variables {
  /** A closure refers to a larger variable instead of copying it. */
  private static final long LARGEST_COPIED_CAPTURE = 128;

  private static final long LARGEST_FRAME_VARIABLE = 128 << 10;

  private final Body b;
  private final Map<Var, Value> addresses = new IdentityHashMap<>();
  private final Set<Var> early = new HashSet<>();

  Variables(Body b) {
    this.b = b;
  }

  Type typeOf(Var variable) {
    return b.concrete(variable.type());
  }

  /** Tells whether closures share the variable with its function. */
  boolean isShared(Var variable) {
    Captures captures = b.source.captures();
    return captures.isCaptured(variable)
        && (captures.changesAfterCapture(variable)
            || b.shape(typeOf(variable)).size() > LARGEST_COPIED_CAPTURE);
  }

  /** Tells whether the variable may outlive the execution of its declaration. */
  boolean isAllocated(Var variable) {
    return b.source.captures().isAddressTaken(variable)
        || isShared(variable)
        || b.shape(typeOf(variable)).size() > LARGEST_FRAME_VARIABLE;
  }

  /** Makes a new variable with the zero value. */
  void declareZero(Var variable) {
    Value address = create(variable);
    if (!isAllocated(variable)) {
      Memory.clear(b, typeOf(variable), address);
    }
    b.descriptions.declare(variable, address, null);
  }

  /** Makes a new variable with a value of its type. */
  void declare(Var variable, Operand value) {
    if (value instanceof Operand.Stored stored && stored.owned() && !isAllocated(variable)) {
      bind(variable, stored.address());
    } else {
      Value address = create(variable);
      Operand fetched = Memory.fetch(b, value);
      Memory.store(b, address, fetched);
      b.descriptions.declare(variable, address, fetched);
    }
  }

  /** Makes a variable that all iterations of a loop share, so that each only assigns to it. */
  void declareEarly(Var variable) {
    declareZero(variable);
    early.add(variable);
  }

  void inheritEarly(Variables outer) {
    early.addAll(outer.early);
  }

  boolean isDeclaredEarly(Var variable) {
    return early.contains(variable);
  }

  private Value create(Var variable) {
    Type type = typeOf(variable);
    Location location = b.ir.location;
    b.at(variable.position());
    Value address = isAllocated(variable) ? Memory.allocate(b, type) : Memory.slot(b, type);
    b.ir.location = location;
    addresses.put(variable, address);
    return address;
  }

  /** Makes a variable of memory that has its value already. */
  void bind(Var variable, Value address) {
    addresses.put(variable, address);
    b.descriptions.declare(variable, address, null);
  }

  /** Returns a local or package-level variable. */
  Operand.Stored place(Var variable) {
    Value address =
        variable.kind() == Var.Kind.PACKAGE
            ? PackageVariables.address(b.unit, variable)
            : requireNonNull(addresses.get(variable), variable.name());
    return new Operand.Stored(typeOf(variable), address, false);
  }
}
