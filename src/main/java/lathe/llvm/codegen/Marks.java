package lathe.llvm.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import lathe.target.Mark;

/**
 * Adds the {@linkplain Mark marks} that stack maps need and that machine code does not show: where
 * the frame has objects with pointers, and which calls do not return.
 */
final class Marks {
  private static final int WORD = 8;
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w./]+");
  private static final int EXTERNAL_LINKAGE = 0;

  private final Session session;
  private final long module;
  private final boolean optimized;
  private final long noName;
  private final long noStackCheck;
  private final long failedCheck;
  private final int plain;
  private final int elementType;
  private final int lifetimeStart;
  private final Set<Long> returning = new HashSet<>();
  private final Map<Long, Mark> endings = new LinkedHashMap<>();
  private final Set<Long> objects = new HashSet<>();

  /** What one function calls, and its objects, each with the instructions that start its life. */
  private record Survey(long function, Set<Long> callees, Map<Long, List<Long>> objects) {}

  Marks(Session session, long module, boolean optimized) {
    this.session = session;
    this.module = module;
    this.optimized = optimized;
    noName = session.string("");
    noStackCheck = session.string(CodeGenerator.NO_STACK_CHECK);
    failedCheck = session.string(CodeGenerator.FAILED_CHECK);
    String kind = CodeGenerator.PLAIN_MEMORY;
    plain =
        (int) Api.GetMDKindIDInContext.call(session.context, session.string(kind), kind.length());
    elementType = Views.attributeKind(session, "elementtype");
    String intrinsic = "llvm.lifetime.start";
    lifetimeStart = (int) Api.LookupIntrinsicID.call(session.string(intrinsic), intrinsic.length());
  }

  void insert() {
    List<Survey> surveys = Arrays.stream(Views.definitions(module)).mapToObj(this::survey).toList();
    markEndings();
    int unoptimized = Views.attributeKind(session, "optnone");
    for (Survey survey : surveys) {
      // A function that calls only to fail gets no map.
      if (survey.callees.stream().allMatch(callee -> endings.get(callee) == Mark.FAILURE)) {
        continue;
      }
      long start = Api.GetFirstInstruction.call(Api.GetFirstBasicBlock.call(survey.function));
      while (Views.opcode(start) == Views.ALLOCA) {
        start = Api.GetNextInstruction.call(start);
      }
      if (Views.hasAttribute(survey.function, Views.FUNCTION_INDEX, unoptimized)) {
        assemble(Mark.UNMAPPED.label("function"), "", start);
      } else {
        survey.objects.forEach(this::markObject);
      }
    }
  }

  /** Tells whether a value is the address of an object that has been marked. */
  boolean isObject(long value) {
    return objects.contains(value);
  }

  /** Makes a pointer, or the contents of an object, count as read before an instruction. */
  void use(long value, long before) {
    if (isObject(value)) {
      markMemory(Mark.USE.label("$0"), value, before);
    } else {
      assemble(Mark.USE.label("$0"), "r", before, value);
    }
  }

  private Survey survey(long function) {
    Survey survey = new Survey(function, new HashSet<>(), new LinkedHashMap<>());
    // Code that must not switch stacks is close to the machine, and keeps addresses in integers.
    boolean typed =
        !Views.hasText(
            Api.GetStringAttributeAtIndex, function, noStackCheck, CodeGenerator.NO_STACK_CHECK);
    Map<Long, List<Long>> starts = new HashMap<>();
    for (long block : Views.blocks(function)) {
      for (long instruction : Views.instructions(block)) {
        int opcode = Views.opcode(instruction);
        if (opcode == Views.ALLOCA) {
          if (size(instruction) >= WORD
              && !(typed && Api.GetMetadata.call(instruction, plain) != 0)) {
            survey.objects.put(instruction, starts.computeIfAbsent(instruction, Marks::newList));
          }
        } else if (opcode == Views.CALL) {
          long callee = Api.GetCalledValue.call(instruction);
          if (Views.isRealCall(instruction)) {
            survey.callees.add(callee);
            noteReturn(instruction, callee);
          } else if (Api.GetIntrinsicID.number(callee) == lifetimeStart) {
            starts.computeIfAbsent(Views.operand(instruction, 0), Marks::newList).add(instruction);
          }
        }
      }
    }
    return survey;
  }

  private static List<Long> newList(long unused) {
    return new ArrayList<>(1);
  }

  private void noteReturn(long call, long callee) {
    if (Views.opcode(Api.GetNextInstruction.call(call)) != Views.UNREACHABLE) {
      returning.add(callee);
    } else if (Views.hasText(
        Api.GetCallSiteStringAttribute, call, failedCheck, CodeGenerator.FAILED_CHECK)) {
      endings.put(callee, Mark.FAILURE);
    } else {
      endings.putIfAbsent(callee, Mark.NO_RETURN);
    }
  }

  /** A call in machine code shows its callee by the name in a relocation, if that is external. */
  private void markEndings() {
    endings
        .keySet()
        .removeIf(
            callee ->
                returning.contains(callee)
                    || Api.IsAFunction.call(callee) == 0
                    || Api.GetLinkage.number(callee) != EXTERNAL_LINKAGE
                    || !PLAIN_NAME.matcher(Views.name(session, callee)).matches());
    StringBuilder text = new StringBuilder();
    endings.forEach((callee, mark) -> text.append(mark.statement(Views.name(session, callee))));
    Api.AppendModuleInlineAsm.call(module, session.string(text.toString()), text.length());
  }

  private void markObject(long object, List<Long> starts) {
    objects.add(object);
    Mark kind = isIndexed(object) ? Mark.INDEXED_OBJECT : Mark.OBJECT;
    for (long start : starts.isEmpty() ? List.of(object) : starts) {
      long next = Api.GetNextInstruction.call(start);
      markMemory(kind.instruction("$0 " + size(object)), object, next);
    }
  }

  /** Tells whether an address may be indexed where {@link BasePointers} marks no use. */
  private boolean isIndexed(long address) {
    for (long use = Api.GetFirstUse.call(address); use != 0; use = Api.GetNextUse.call(use)) {
      long user = Api.GetUser.call(use);
      boolean indexed =
          switch (Views.opcode(user)) {
            case Views.LOAD, Views.STORE, Views.CALL, Views.COMPARE -> false;
            case Views.ELEMENT_ADDRESS -> !optimized || isIndexed(user);
            // A choice among addresses in one object may become a choice of index.
            case Views.PHI, Views.SELECT -> Views.opcode(address) != Views.ALLOCA;
            default -> true;
          };
      if (indexed) {
        return true;
      }
    }
    return false;
  }

  private long size(long object) {
    long layout = Api.GetModuleDataLayout.call(module);
    return Api.ABISizeOfType.call(layout, Api.GetAllocatedType.call(object));
  }

  private void markMemory(String template, long object, long before) {
    long call = assemble(template, "*m", before, object);
    long type = Api.GetAllocatedType.call(object);
    long attribute = Api.CreateTypeAttribute.call(session.context, elementType, type);
    Api.AddCallSiteAttribute.call(call, 1, attribute);
  }

  private long assemble(String template, String constraints, long before, long... arguments) {
    long types = session.array(Arrays.stream(arguments).map(Api.TypeOf::call).toArray());
    long nothing = Api.VoidTypeInContext.call(session.context);
    long type = Api.FunctionType.call(nothing, types, arguments.length, 0);
    long assembly =
        Api.ConstInlineAsm.call(type, session.string(template), session.string(constraints), 1, 0);
    Api.PositionBuilderBefore.call(session.builder, before);
    return Api.BuildCall2.call(
        session.builder, type, assembly, session.array(arguments), arguments.length, noName);
  }
}
