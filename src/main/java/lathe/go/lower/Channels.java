package lathe.go.lower;

import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Type;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Value;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Sends, receives and select statements. */
final class Channels {
  private static final long CASE_WORDS = 4;

  private Channels() {}

  static Type elementOf(Type channel) {
    return ((ChanType) channel.underlying()).element();
  }

  static void send(Body b, Stmt.Send statement) {
    Communication send = prepareSend(b, statement);
    b.at(statement);
    b.runtime("chansend1", send.channel, send.buffer);
  }

  static Operand receive(Body b, Expr.Unary expr) {
    Value channel = Expressions.value(b, expr.operand()).scalar();
    Value buffer = receiveBuffer(b, b.typeOf(expr));
    b.at(expr);
    b.runtime("chanrecv1", channel, buffer);
    return new Operand.Stored(b.typeOf(expr), buffer, true);
  }

  static List<Operand> receiveChecked(Body b, Expr.Unary expr) {
    Operand channel = Expressions.value(b, expr.operand());
    b.at(expr);
    return receiveChecked(b, channel);
  }

  static List<Operand> receiveChecked(Body b, Operand channel) {
    Type element = elementOf(channel.type());
    Value buffer = receiveBuffer(b, element);
    return received(b, element, buffer, b.runtime("chanrecv2", I1, channel.scalar(), buffer));
  }

  /** A goroutine that waits must not keep alive what the buffer held before. */
  private static Value receiveBuffer(Body b, Type element) {
    Value buffer = Memory.slot(b, element);
    if (b.shape(element).layout().hasPointers()) {
      Memory.clear(b, element, buffer);
    }
    return buffer;
  }

  private static List<Operand> received(Body b, Type element, Value buffer, Value open) {
    return List.of(
        Memory.fetch(b, new Operand.Stored(element, buffer, true)),
        Operand.of(BasicType.BOOL, open));
  }

  /** The evaluated operands of a send or receive. */
  private record Communication(Value channel, Type element, Value buffer, boolean sends) {}

  private static Communication prepareSend(Body b, Stmt.Send send) {
    EvaluationOrder.hoist(b, List.of(send.channel(), send.value()));
    Operand channel = Expressions.value(b, send.channel());
    Type element = elementOf(channel.type());
    Value buffer = Memory.copyToSlot(b, Expressions.valueAs(b, send.value(), element));
    Memory.retainContents(b, element, buffer);
    return new Communication(channel.scalar(), element, buffer, true);
  }

  private static Communication prepare(Body b, Stmt statement) {
    Expr receive;
    switch (statement) {
      case Stmt.Send send -> {
        return prepareSend(b, send);
      }
      case Stmt.Assign assign -> receive = assign.values().getFirst();
      case Stmt.Define define -> receive = define.values().getFirst();
      default -> receive = ((Stmt.ExprStmt) statement).expr();
    }
    Operand channel = Expressions.evaluate(b, ((Expr.Unary) receive.unparen()).operand());
    Type element = elementOf(channel.type());
    return new Communication(channel.scalar(), element, receiveBuffer(b, element), false);
  }

  static void select(Body b, Stmt.Select select, @Nullable String label) {
    List<Communication> cases = new ArrayList<>();
    List<Long> indices = new ArrayList<>();
    List<Block> targets = new ArrayList<>();
    Block after = b.ir.newBlock();
    Block otherwise = b.ir.newBlock();
    Position first = select.position();
    for (Stmt.CommClause clause : select.clauses()) {
      if (clause.communication() != null) {
        first = cases.isEmpty() ? clause.position() : first;
        indices.add((long) cases.size());
        cases.add(prepare(b, clause.communication()));
        targets.add(b.ir.newBlock());
      }
    }
    b.at(cases.size() == 1 ? first : select.position());
    List<Value> outcome = choose(b, cases, cases.size() == select.clauses().size());
    b.ir.switchOn(outcome.get(0), otherwise, indices, targets);
    int index = 0;
    for (Stmt.CommClause clause : select.clauses()) {
      Stmt communication = clause.communication();
      b.ir.moveTo(communication == null ? otherwise : targets.get(index));
      int chosen = communication == null ? -1 : index++;
      b.descriptions.inBlock(
          () -> {
            if (communication != null) {
              assignReceived(b, communication, cases.get(chosen), outcome.get(1));
            }
            b.jumps.within(label, after, null, () -> Statements.lower(b, clause.body()));
          });
      b.ir.jump(after);
    }
    b.ir.moveTo(after);
  }

  /** Returns the index of the case that went ahead, or -1, and whether a value was received. */
  private static List<Value> choose(Body b, List<Communication> cases, boolean blocks) {
    if (cases.isEmpty()) {
      if (blocks) {
        b.runtime("block");
      }
      return List.of(word(-1), Constant.FALSE);
    }
    if (cases.size() == 1) {
      return chooseSingle(b, cases.getFirst(), blocks);
    }
    Value array = b.ir.slot(Layout.pointerWords(CASE_WORDS * cases.size()));
    for (int i = 0; i < cases.size(); i++) {
      Communication each = cases.get(i);
      Value entry = b.ir.offset(array, i * CASE_WORDS * Memory.WORD);
      b.ir.store(entry, each.channel);
      b.ir.store(b.ir.offset(entry, Memory.WORD), each.buffer);
      b.ir.store(b.ir.offset(entry, 2 * Memory.WORD), word(each.sends ? 1 : 0));
    }
    return b.runtime("selectgo", List.of(I64, I1), array, word(cases.size()), Constant.of(blocks));
  }

  private static List<Value> chooseSingle(Body b, Communication only, boolean blocks) {
    if (blocks && only.sends) {
      b.runtime("chansend1", only.channel, only.buffer);
      return List.of(word(0), Constant.FALSE);
    }
    if (blocks) {
      return List.of(word(0), b.runtime("chanrecv2", I1, only.channel, only.buffer));
    }
    List<Value> outcome =
        only.sends
            ? List.of(b.runtime("selectnbsend", I1, only.channel, only.buffer), Constant.FALSE)
            : b.runtime("selectnbrecv", List.of(I1, I1), only.buffer, only.channel);
    return List.of(b.ir.select(outcome.get(0), word(0), word(-1)), outcome.get(1));
  }

  private static void assignReceived(Body b, Stmt statement, Communication done, Value open) {
    List<Expr> targets =
        switch (statement) {
          case Stmt.Assign assign -> assign.targets();
          case Stmt.Define define -> define.targets();
          default -> List.of();
        };
    b.at(statement);
    Assignments.assignOperands(b, targets, received(b, done.element, done.buffer, open));
  }
}
