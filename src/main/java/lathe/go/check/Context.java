package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Node;
import lathe.go.types.Complexity;
import lathe.go.types.GoPackage;
import lathe.go.types.Importer;
import lathe.go.types.Info;
import lathe.go.types.Sizes;
import lathe.source.Diagnostics;
import lathe.source.Position;

/** What the parts of the checker share: the package, its facts, the current frame, each other. */
final class Context {
  final GoPackage pkg;
  final Checker.Options options;
  final Sizes sizes;
  final Info info = new Info();
  final Complexity complexity = new Complexity();
  final Reporter reporter;
  final Imports imports;

  final Agenda agenda = new Agenda(this);
  final Assignability assignability = new Assignability(this);
  final Assignments assignments = new Assignments(this);
  final Builtins builtins = new Builtins(this);
  final Calls calls = new Calls(this);
  final Comparisons comparisons = new Comparisons(this);
  final CompositeLiterals compositeLiterals = new CompositeLiterals(this);
  final Conversions conversions = new Conversions(this);
  final Expressions expressions = new Expressions(this);
  final Finiteness finiteness = new Finiteness(this);
  final Generics generics = new Generics(this);
  final Indexing indexing = new Indexing(this);
  final InstantiationCycles instantiationCycles = new InstantiationCycles(this);
  final Interfaces interfaces = new Interfaces(this);
  final Limits limits = new Limits(this);
  final Names names = new Names(this);
  final Operators operators = new Operators(this);
  final Ranges ranges = new Ranges(this);
  final Resolver resolver = new Resolver(this);
  final Satisfaction satisfaction = new Satisfaction(this);
  final Selectors selectors = new Selectors(this);
  final Signatures signatures = new Signatures(this);
  final StackFrames stackFrames = new StackFrames(this);
  final Statements statements = new Statements(this);
  final Switches switches = new Switches(this);
  final TypeDeclarations typeDeclarations = new TypeDeclarations(this);
  final TypeExpressions types = new TypeExpressions(this);
  final UnsafeBuiltins unsafeBuiltins = new UnsafeBuiltins(this);
  final Untyped untyped = new Untyped(this);
  final ValueDeclarations valueDeclarations = new ValueDeclarations(this);

  Frame frame;

  /** The node that was last worked on, which takes the blame if a limit ends the check. */
  Node progress;

  Context(GoFile first, Checker.Options options, Importer importer, Diagnostics diagnostics) {
    this.pkg = new GoPackage(options.packagePath(), first.packageName().value());
    this.options = options;
    this.progress = first;
    this.sizes = options.sizes();
    this.reporter = new Reporter(pkg, diagnostics);
    this.imports = new Imports(this, importer);
    this.frame = new Frame(new FileScope(options.version(), false), null);
  }

  /** Runs an action in another frame. */
  void within(Frame other, Runnable action) {
    Frame saved = frame;
    frame = other;
    action.run();
    frame = saved;
  }

  /** Runs an action in a new block. */
  void inBlock(Runnable action) {
    Scope saved = frame.scope;
    frame.scope = saved.child();
    action.run();
    frame.scope = saved;
  }

  void error(Position position, String template, Object... arguments) {
    reporter.error(requireNonNullElse(frame.blame, position), format(template, arguments));
  }

  void error(Node node, String template, Object... arguments) {
    error(node.start(), template, arguments);
  }

  /** Reports an error at an expression, and returns the invalid operand that stands for it. */
  Operand fail(Expr expr, String template, Object... arguments) {
    error(expr, template, arguments);
    return Operand.invalid(expr);
  }

  Operand fail(Operand x, String template, Object... arguments) {
    return fail(x.expr(), template, arguments);
  }

  /** Fills each {@code %s} with an operand, type, expression or other value, as users know it. */
  String format(String template, Object... arguments) {
    return reporter.format(template, arguments);
  }

  boolean has(Change change) {
    return options.release().has(change);
  }

  /** Tells whether the current file may use the features of Go 1.minor. */
  boolean allows(int minor) {
    return frame.file.version.isAtLeast(minor);
  }

  /** Reports a feature if it is too new for the current file, and tells whether it is allowed. */
  boolean require(int minor, Node node, String feature, Object... arguments) {
    if (!allows(minor)) {
      error(node, "%s %s", format(feature, arguments), requirement(minor));
    }
    return allows(minor);
  }

  /** Says that something needs a newer version, and where the current one comes from. */
  String requirement(int minor) {
    String source =
        frame.file.declaresVersion
            ? "file declares //go:build " + frame.file.version
            : "-lang was set to " + options.version() + "; check go.mod";
    return "requires go1." + minor + " or later (" + source + ")";
  }
}
