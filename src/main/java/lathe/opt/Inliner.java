package lathe.opt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.FunctionFailure;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.opt.Template.Trait;
import org.jspecify.annotations.Nullable;

/**
 * Replaces calls by {@link Template}s. Small callees go first, from the leaves of the call graph
 * up. Then each function takes in larger ones in rounds, because tidying after one round shows the
 * targets of calls and the arguments that the next depends on.
 */
final class Inliner {
  private static final int MOST_ROUNDS = 16;
  private static final int GUARD_ROUNDS = 3;

  /** How often a closure may be inlined within itself, as in nested loops over one iterator. */
  private static final int CLOSURE_NESTING = 4;

  /** A function may grow by its own cost, and by this much. */
  private static final int GROWTH = 1500;

  /** What is left of a call's limit, for the calls that came in with its body. */
  private static final class Allowance {
    int left;

    Allowance(int left) {
      this.left = left;
    }
  }

  private record Site(Block block, Instruction call, Template template) {}

  private record Choice(Template template, @Nullable Allowance allowance) {}

  private final Program program;
  private final Specializer specializer;
  private final Function function;
  private final boolean smallOnly;
  private final Map<Instruction, Allowance> allowances = new IdentityHashMap<>();
  private int budget;

  private Inliner(Program program, Specializer specializer, Function function, boolean smallOnly) {
    this.program = program;
    this.specializer = specializer;
    this.function = function;
    this.smallOnly = smallOnly;
    budget = smallOnly ? 0 : Costs.of(function) + GROWTH;
  }

  /** Inlines what is small or must be inlined, and learns the facts that callers need. */
  static void inlineSmall(Program program) {
    for (List<Function> group : new CallGraph(program.module).groups()) {
      for (Function function : group) {
        FunctionFailure.guard(function, () -> prepare(program, function));
      }
    }
  }

  private static void prepare(Program program, Function function) {
    Inliner inliner = new Inliner(program, new Specializer(program), function, true);
    if (!inliner.run() && inliner.awaitsFacts()) {
      Tidying.run(program, function);
    }
    Callee facts = program.facts(function);
    facts.learnControl(program, function);
    facts.template = Appraisal.template(program, function);
    if (facts.template != null
        && facts.template.cost() <= Costs.IN_LOOP
        && !function.scope.wrapper()) {
      program.remark(function.scope.start(), "can inline " + function.scope.name());
    }
  }

  /** Inlines what is worth its size, and spares the work for functions that this leaves unused. */
  static void inlineLarge(Program program) {
    program.forEachFunction(function -> countCalls(program, function));
    Specializer specializer = new Specializer(program);
    CallGuards guards = new CallGuards(program);
    Liveness.prune(
        program,
        function -> {
          boolean cold = function.attributes.contains(Function.Attribute.COLD);
          FunctionFailure.guard(
              function, () -> new Inliner(program, specializer, function, cold).runWith(guards));
        });
  }

  private static void countCalls(Program program, Function function) {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (program.calleeOf(instruction) instanceof Callee callee) {
          callee.calls++;
        }
      }
    }
  }

  /** Tells whether the simplifier could use what has been learnt about callees since it ran. */
  private boolean awaitsFacts() {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Resumable
            || (program.calleeOf(instruction) instanceof Callee callee && callee.neverReturns)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Guards come last, when no more can be known of a call's target for certain. */
  private void runWith(CallGuards guards) {
    run();
    for (int round = 0; round < GUARD_ROUNDS && !smallOnly && guards.insert(function); round++) {
      Tidying.run(program, function);
      run();
    }
  }

  private boolean run() {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Map<Instruction, Choice> chosen = choose();
      if (chosen.isEmpty()) {
        return round > 0;
      }
      expand(chosen);
      Tidying.run(program, function);
    }
    return true;
  }

  private Map<Instruction, Choice> choose() {
    Map<Instruction, Choice> chosen = new IdentityHashMap<>();
    List<Site> large = new ArrayList<>();
    for (Block block : function.blocks) {
      for (Instruction call : block.instructions) {
        Template template = templateFor(call);
        if (template == null || (template.is(Trait.ONLY_IF_HOT) && !isHot(call, template))) {
          continue;
        }
        if (template.is(Trait.ALWAYS) || isSmall(call, template)) {
          chosen.put(call, new Choice(template, allowances.get(call)));
        } else if (!smallOnly) {
          large.add(new Site(block, call, template));
        }
      }
    }
    if (!large.isEmpty()) {
      chooseLarge(large, chosen);
    }
    chosen.entrySet().removeIf(entry -> isRecursive(entry.getKey(), entry.getValue().template));
    return chosen;
  }

  private @Nullable Template templateFor(Instruction instruction) {
    // The body of a borrowing callee would not show escape analysis what the call promises.
    return program.calleeOf(instruction) instanceof Callee callee
            && callee.template instanceof Template template
            && (template.is(Trait.ALWAYS)
                || (program.options.inlines() && !((Op.Call) instruction.op).borrows()))
        ? template
        : null;
  }

  private boolean isHot(Instruction call, Template template) {
    return program.isSampled(function)
        && program.options.profile().isHotCall(call.location, template.body().get().scope)
        && template.cost() <= CallSites.hotLimit(call, template);
  }

  private static boolean isSmall(Instruction call, Template template) {
    return template.cost() <= Costs.of(call) + Costs.SMALL_GROWTH
        && !template.is(Trait.HEAVY_FRAME)
        && !template.hidesEscapes(call);
  }

  private void chooseLarge(List<Site> sites, Map<Instruction, Choice> chosen) {
    CallSites judge = new CallSites(program, function);
    record Offer(Site site, int ordinary, int special, boolean hot) {
      double price() {
        return (double) site.template.cost() / Math.max(ordinary, special);
      }
    }
    List<Offer> offers = new ArrayList<>();
    for (Site site : sites) {
      if (site.template.is(Trait.RECURSIVE) && !site.template.body().get().signature.hasContext()) {
        List<Specializer.Known> known = judge.knownTargets(site.block, site.call, site.template);
        if (!known.isEmpty() && site.template.is(Trait.CALLS_BACK)) {
          specializer.redirect(site.call, site.template, known);
          continue;
        }
      }
      int ordinary =
          isUbiquitous(site) ? 0 : judge.ordinaryLimit(site.block, site.call, site.template);
      int special = judge.specialLimit(site.block, site.call, site.template);
      boolean hot = isHot(site.call, site.template);
      special = hot ? Math.max(special, Costs.HOT) : special;
      if (site.template.cost() <= Math.max(ordinary, special)
          && !isRecursive(site.call, site.template)) {
        offers.add(new Offer(site, ordinary, special, hot));
      }
    }
    offers.sort(
        Comparator.comparing((Offer offer) -> !offer.hot).thenComparingDouble(Offer::price));
    for (Offer offer : offers) {
      Instruction call = offer.site.call;
      Template template = offer.site.template;
      int cost = template.cost();
      Allowance inherited = allowances.get(call);
      if (judge.isSoleCall(call) && cost <= offer.special) {
        chosen.put(call, new Choice(template, null));
      } else if (cost <= budget && (inherited == null || cost <= offer.special)) {
        budget -= cost;
        // A hot body must fare no worse here than in its own function.
        Allowance rest = offer.hot ? null : new Allowance(offer.ordinary - cost);
        chosen.put(call, new Choice(template, rest));
      } else if (cost <= budget && inherited != null && cost <= inherited.left) {
        budget -= cost;
        inherited.left -= cost;
        chosen.put(call, new Choice(template, inherited));
      }
    }
  }

  private boolean isUbiquitous(Site site) {
    return program.calleeOf(site.call) instanceof Callee callee
        && (long) callee.calls * site.template.cost() > Costs.ALL_COPIES;
  }

  private static boolean isRecursive(Instruction call, Template template) {
    Function body = template.body().get();
    int allowed = template.is(Trait.ALWAYS) || body.signature.hasContext() ? CLOSURE_NESTING : 1;
    allowed += template.is(Trait.RECURSIVE) && !isSmall(call, template) ? 1 : 0;
    for (Location at = call.location; at != null; at = at.inlinedAt()) {
      allowed -= at.scope().equals(body.scope) ? 1 : 0;
    }
    return allowed <= 0;
  }

  private void expand(Map<Instruction, Choice> chosen) {
    Substitution results = new Substitution(function);
    for (Block block : List.copyOf(function.blocks)) {
      List<Instruction> instructions = block.instructions;
      block.instructions = new ArrayList<>(instructions.size());
      Block current = block;
      for (Instruction instruction : instructions) {
        Choice choice = chosen.get(instruction);
        if (choice == null) {
          current.instructions.add(instruction);
        } else {
          current = expand(instruction, choice, current, results);
        }
      }
    }
    results.apply(function);
  }

  /** Returns the block where the caller goes on. */
  private Block expand(Instruction call, Choice choice, Block block, Substitution results) {
    Block after = function.addBlock();
    for (Register result : call.results) {
      after.parameters.add(function.newRegister(result.type()));
      results.replace(result, after.parameters.getLast());
    }
    Function body = choice.template.body().get();
    Allowance allowance = choice.allowance;
    Copier.inline(
        body,
        function,
        call,
        block,
        after,
        copy -> {
          if (allowance != null
              && copy.op instanceof Op.Call
              && copy.operands[0] instanceof Constant) {
            allowances.put(copy, allowance);
          }
        });
    if (program.wantsRemarks() && !body.scope.wrapper()) {
      program.remark(call.location, "inlining call to " + body.scope.name());
    }
    return after;
  }
}
