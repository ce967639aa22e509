package lathe.clang;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.InvalidIrException;
import lathe.ir.Module;
import lathe.ir.Scalar;
import lathe.ir.Value;
import lathe.ir.Verifier;

/**
 * Translates a C function from optimised LLVM IR, if it only computes and uses its pointers.
 *
 * <p>Whatever is not listed here is refused: calls, loops, memory in the frame, globals, and atomic
 * or volatile accesses. What remains cannot block, call back or need a stack of its own, and so is
 * safe to run as part of its caller.
 */
public final class LeafFunction {
  private static final int MOST_LINES = 200;

  /** Attributes with arguments, alignments and metadata. Dropping them only loses knowledge. */
  private static final Pattern REMARKS =
      Pattern.compile(
          "(?<= )(range|captures|initializes|dereferenceable\\w*|nofpclass)\\((?:[^()]|\\([^()]*\\))*\\)"
              + "|\\balign \\d+|, !.*|;.*|#\\d+");

  private static final Set<String> FLAGS =
      Set.of(
          """
          nsw nuw nusw exact disjoint nneg samesign inbounds noundef nonnull signext zeroext tail \
          nnan ninf nsz arcp contract afn reassoc fast label to =\
          """
              .split(" "));

  private static final Pattern NEVER_INLINED =
      Pattern.compile("\\b(noinline|optnone|naked|strictfp|weak|linkonce|extern_weak)\\b");

  private final Builder ir;
  private final LeafOperations operations;

  /** By label, the words of each instruction. */
  private final Map<String, List<List<String>>> source = new LinkedHashMap<>();

  private final Map<String, Block> blocks = new HashMap<>();

  private LeafFunction(Function function) {
    ir = new Builder(function);
    operations = new LeafOperations(ir);
  }

  /**
   * Gives an empty function a body, and tells whether that worked. Its integers may be wider than
   * C's, or stand for pointers.
   *
   * @param definition from the comment on its attributes to the closing brace, with every value and
   *     block named
   */
  public static boolean translate(String definition, Function function) {
    int start = definition.indexOf("define ");
    int end = definition.indexOf('\n', start);
    if (definition.lines().count() > MOST_LINES
        || NEVER_INLINED.matcher(definition.substring(0, end)).find()) {
      return false;
    }
    try {
      var leaf = new LeafFunction(function);
      leaf.receive(words(definition.substring(definition.indexOf('@', start), end)));
      leaf.split(definition.substring(end));
      var order = new ArrayDeque<String>();
      leaf.visit(leaf.source.keySet().iterator().next(), new HashSet<>(), order);
      order.forEach(leaf::translateBlock);
      var alone = new Module(function.symbol);
      alone.add(function);
      Verifier.verify(alone);
      return true;
    } catch (LeafOperations.Unsupported | InvalidIrException _) {
      return false;
    }
  }

  private static List<String> words(String line) {
    return Stream.of(REMARKS.matcher(line).replaceAll("").split("[\\s,()\\[\\]]+", -1))
        .filter(word -> !word.isEmpty() && !FLAGS.contains(word))
        .toList();
  }

  private void receive(List<String> header) {
    var given = new ArrayDeque<>(ir.function.entry().parameters);
    Scalar type = null;
    for (String word : header) {
      if (word.startsWith("%") || word.equals("...")) {
        if (type == null || given.isEmpty()) {
          throw new LeafOperations.Unsupported();
        }
        operations.define(word, operations.adapt(given.remove(), type));
        type = null;
      } else if (type == null) {
        type = LeafOperations.findType(word);
      }
    }
  }

  private void split(String body) {
    List<List<String>> current = new ArrayList<>();
    // The cases of a switch have lines of their own.
    for (String line : body.replaceAll("\n    |\n  ]", " ").lines().toList()) {
      List<String> words = words(line);
      if (words.size() == 1 && words.getFirst().endsWith(":")) {
        current = new ArrayList<>();
        source.put("%" + words.getFirst().replace(":", ""), current);
      } else if (line.startsWith(" ") && !words.isEmpty()) {
        current.add(words);
      }
    }
  }

  /** Puts a block before those that it leads to. */
  private void visit(String label, Set<String> seen, Deque<String> order) {
    if (!seen.add(label)) {
      if (!order.contains(label)) {
        throw new LeafOperations.Unsupported();
      }
      return;
    }
    blocks.put(label, blocks.isEmpty() ? ir.block() : newBlock(label));
    for (String word : instructions(label).getLast()) {
      if (source.containsKey(word)) {
        visit(word, seen, order);
      }
    }
    order.push(label);
  }

  private Block newBlock(String label) {
    List<List<String>> phis = phis(label);
    Block block =
        ir.newBlock(
            phis.stream().map(phi -> LeafOperations.type(phi.get(2))).toArray(Scalar[]::new));
    for (int i = 0; i < phis.size(); i++) {
      operations.define(phis.get(i).getFirst(), block.parameters.get(i));
    }
    return block;
  }

  private List<List<String>> instructions(String label) {
    if (!(source.get(label) instanceof List<List<String>> instructions)) {
      throw new LeafOperations.Unsupported();
    }
    return instructions;
  }

  private List<List<String>> phis(String label) {
    return instructions(label).stream()
        .takeWhile(words -> words.size() > 1 && words.get(1).equals("phi"))
        .toList();
  }

  private void translateBlock(String label) {
    ir.moveTo(requireNonNull(blocks.get(label)));
    List<List<String>> instructions = instructions(label);
    instructions.subList(phis(label).size(), instructions.size() - 1).forEach(operations::add);
    List<String> last = instructions.getLast();
    switch (last.getFirst()) {
      case "ret" ->
          ir.returnValues(
              ir.function.signature.results().stream()
                  .map(type -> operations.adapt(operations.typed(last, 1), type))
                  .toList());
      case "br" -> {
        if (last.size() == 2) {
          ir.jump(edge(label, last.get(1)));
        } else {
          ir.branch(operations.typed(last, 1), edge(label, last.get(3)), edge(label, last.get(4)));
        }
      }
      case "switch" -> {
        var cases = new ArrayList<Long>();
        var targets = new ArrayList<Block>();
        for (int i = 4; i < last.size(); i += 3) {
          cases.add(((Constant.Int) operations.typed(last, i)).value());
          targets.add(edge(label, last.get(i + 2)));
        }
        ir.switchOn(operations.typed(last, 1), edge(label, last.get(3)), cases, targets);
      }
      default -> throw new LeafOperations.Unsupported();
    }
  }

  /** Returns a new block that gives the phis of another their values. */
  private Block edge(String from, String to) {
    Value[] arguments =
        phis(to).stream()
            .map(phi -> operations.value(phi.get(2), phi.get(phi.indexOf(from) - 1)))
            .toArray(Value[]::new);
    Block current = ir.block();
    Block edge = ir.newBlock();
    ir.moveTo(edge);
    ir.jump(requireNonNull(blocks.get(to)), arguments);
    ir.moveTo(current);
    return edge;
  }
}
