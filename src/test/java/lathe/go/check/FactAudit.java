package lathe.go.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lathe.go.constant.Constant;
import lathe.go.constant.Real;
import lathe.go.constant.Str;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Info;
import lathe.go.types.Mode;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;

/** Verifies the promises that {@link Info} makes about a package without errors. */
final class FactAudit {
  private final Info info;
  private final List<String> problems = new ArrayList<>();

  private FactAudit(Info info) {
    this.info = info;
  }

  /** Describes each place where a fact that lowering needs is missing. */
  static List<String> problems(CheckedPackage checked) {
    FactAudit audit = new FactAudit(checked.info());
    checked.files().forEach(file -> file.decls().forEach(audit::walk));
    return audit.problems;
  }

  private void walk(Node root) {
    if (root != null) {
      Nodes.walk(root, this::visit);
    }
  }

  private boolean visit(Node node) {
    switch (node) {
      case Decl.Const _, Decl.TypeDecl _ -> {}
      case Decl.Func function -> walk(function.body());
      case Stmt.TypeSwitch choice -> {
        Stream.of(choice.init(), choice.operand()).forEach(this::walk);
        for (Stmt.CaseClause clause : choice.clauses()) {
          expect(
              clause, (info.variableOf(clause) == null) == (choice.binding() == null), "variable");
          walk(clause);
        }
      }
      case Expr.KeyValue pair when !info.fieldPathOf(pair).isEmpty() -> walk(pair.value());
      case Expr expr when !(expr instanceof Expr.KeyValue) -> {
        return visitExpression(expr);
      }
      default -> {
        return true;
      }
    }
    return false;
  }

  private boolean visitExpression(Expr expr) {
    Typed facts = info.find(expr);
    if (facts == null) {
      boolean isDeclaredOrLabel = expr instanceof Expr.Name name && info.symbolOf(name) != null;
      expect(expr, isDeclaredOrLabel || Expressions.isBlank(expr), "type");
      return false;
    }
    Type type = facts.type();
    expect(expr, !Types.isUntyped(type), "final type");
    expect(expr, type != BasicType.INVALID || facts.mode() == Mode.BUILTIN, "valid type");
    expect(expr, !(type instanceof Signature s) || s.typeParams().isEmpty(), "instance");
    if (facts.mode() == Mode.CONSTANT) {
      expect(expr, type instanceof TypeParam || suits(facts.value(), type), "suitable value");
    } else if (facts.mode() != Mode.TYPE) {
      switch (expr) {
        case Expr.Name name -> expect(name, info.useOf(name) != null, "symbol");
        case Expr.FuncLit literal -> walk(literal.body());
        case Expr.Selector selector -> {
          expect(selector, info.useOf(selector.name()) != null, "symbol");
          walk(info.selectionOf(selector) == null ? null : selector.operand());
        }
        default -> {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean suits(Constant value, Type type) {
    return switch (value) {
      case Constant.Int _ -> Types.isInteger(type);
      case Real _ -> Types.isFloat(type);
      case Constant.Complex _ -> Types.isComplex(type);
      case Constant.Bool _ -> Types.isBoolean(type);
      case Str _ -> Types.isString(type);
      case Constant.Unknown _ -> false;
    };
  }

  private void expect(Node node, boolean holds, String fact) {
    if (!holds) {
      problems.add(node.position() + ": no " + fact);
    }
  }
}
