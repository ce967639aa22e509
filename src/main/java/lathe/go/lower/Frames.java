package lathe.go.lower;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import lathe.go.syntax.Stmt;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Register;
import lathe.ir.Value;

/** How a function takes its parameters and leaves with its results. */
final class Frames {
  private Frames() {}

  /** Lowers the body of a declaration or literal, whose captures have been analysed. */
  static void lowerBody(Body b, Signature signature, Stmt.Block body) {
    List<Var> parameters = new ArrayList<>(signature.params());
    if (signature.receiver() != null) {
      parameters.addFirst(signature.receiver());
    }
    List<Operand> values = incoming(b, parameters.stream().map(b.variables::typeOf).toList());
    b.descriptions.expectParameters(parameters.stream().filter(Frames::isNamed).toList());
    for (int i = 0; i < values.size(); i++) {
      if (isNamed(parameters.get(i))) {
        b.variables.declare(parameters.get(i), values.get(i));
      }
    }
    Captures.Level level = b.source.captures().of(body);
    b.enclosing.results = signature.results();
    if (level.defers()
        || signature.results().stream()
            .anyMatch(result -> !result.name().isEmpty() || b.variables.isAllocated(result))) {
      signature.results().forEach(b.variables::declareZero);
    }
    if (level.defers()) {
      b.enclosing.defers = Defers.enter(b, level);
    }
    b.descriptions.endPrologue();
    Statements.lower(b, body.statements());
    if (signature.results().isEmpty()) {
      b.at(body.close());
      leave(b);
    }
    if (b.enclosing.defers != null) {
      b.at(body.close());
      b.enclosing.defers.finish();
    }
  }

  private static boolean isNamed(Var variable) {
    return !variable.name().isEmpty() && !variable.isBlank();
  }

  /** Returns the values of the receiver, if any, and the parameters. */
  static List<Operand> incoming(Body b, List<Type> types) {
    List<Register> registers = b.ir.function.entry().parameters;
    int next = resultPointers(b).size();
    List<Operand> values = new ArrayList<>();
    for (Type type : types) {
      if (b.shape(type).inMemory()) {
        values.add(new Operand.Stored(type, registers.get(next++), true));
      } else {
        int count = b.shape(type).parts().size();
        values.add(new Operand.Scalars(type, List.copyOf(registers.subList(next, next + count))));
        next += count;
      }
    }
    return values;
  }

  static List<Value> resultPointers(Body b) {
    var parameters = b.ir.function.signature.parameters();
    int count = 0;
    while (count < parameters.size()
        && parameters.get(count).role() == lathe.ir.Signature.Role.RESULT) {
      count++;
    }
    return List.copyOf(b.ir.function.entry().parameters.subList(0, count));
  }

  static Value context(Body b) {
    return b.ir.function.entry().parameters.getLast();
  }

  static void lowerReturn(Body b, Stmt.Return statement) {
    List<Var> results = b.enclosing.results;
    if (statement.results().isEmpty()) {
      leave(b);
      return;
    }
    EvaluationOrder.hoist(b, statement.results());
    List<Type> types = results.stream().map(b.variables::typeOf).toList();
    List<Operand> values = Expressions.valuesAs(b, statement.results(), types);
    b.at(statement);
    if (b.enclosing.defers == null && results.stream().noneMatch(b.variables::isAllocated)) {
      give(b, values);
      return;
    }
    List<Operand> stable = Assignments.stabilize(b, values);
    for (int i = 0; i < results.size(); i++) {
      Memory.store(b, b.variables.place(results.get(i)).address(), stable.get(i));
    }
    leave(b);
  }

  /** Runs the deferred calls, and returns what the result variables then hold. */
  static void leave(Body b) {
    if (b.jumps.leaveLoopBody(Frames::leave)) {
      return;
    }
    if (b.enclosing.defers != null) {
      b.enclosing.defers.leave();
    } else {
      giveVariables(b);
    }
  }

  static void giveVariables(Body b) {
    give(b, b.enclosing.results.stream().<Operand>map(b.variables::place).toList());
  }

  static void give(Body b, List<Operand> results) {
    give(b, results, resultPointers(b));
  }

  static void give(Body b, List<Operand> results, List<Value> pointers) {
    Iterator<Value> pointer = pointers.iterator();
    List<Value> scalars = new ArrayList<>();
    for (Operand result : results) {
      if (b.shape(result.type()).inMemory()) {
        Memory.store(b, pointer.next(), result);
      } else {
        scalars.addAll(Memory.fetch(b, result).parts());
      }
    }
    b.ir.returnValues(scalars);
  }
}
