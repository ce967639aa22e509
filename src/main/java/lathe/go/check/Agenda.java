package lathe.go.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import lathe.go.syntax.Node;

/** Holds back the work that needs complete types until no declaration is unfinished. */
final class Agenda {
  private record Task(Frame frame, Node origin, Runnable action) {
    int order() {
      return frame.declaration == null ? 0 : frame.declaration.order;
    }
  }

  private final Context c;
  private final Deque<Task> checks = new ArrayDeque<>();
  private final List<Task> bodies = new ArrayList<>();
  private boolean packageResolved;

  Agenda(Context c) {
    this.c = c;
  }

  /** Tells whether all types and method signatures are known. */
  boolean isSettled() {
    return packageResolved && c.resolver.isIdle();
  }

  /** Runs a check as soon as all types are complete. */
  void whenSettled(Runnable check) {
    if (isSettled()) {
      check.run();
    } else {
      checks.add(new Task(c.frame, c.progress, check));
    }
  }

  /** Checks a function body once the package's declarations are resolved. */
  void body(Runnable check) {
    if (packageResolved) {
      whenSettled(check);
    } else {
      bodies.add(new Task(c.frame, c.progress, check));
    }
  }

  /** Runs the checks that waited for a declaration that is now finished. */
  void flush() {
    while (!checks.isEmpty()) {
      run(checks.remove());
    }
  }

  /** Runs the waiting checks and then, in source order, those of the function bodies. */
  void finishPackage() {
    packageResolved = true;
    flush();
    bodies.sort(Comparator.comparingInt(Task::order));
    bodies.forEach(this::run);
  }

  private void run(Task task) {
    c.progress = task.origin();
    c.within(task.frame(), task.action());
  }
}
