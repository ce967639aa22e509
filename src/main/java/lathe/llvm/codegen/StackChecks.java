package lathe.llvm.codegen;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.target.Target;

/**
 * Puts a test of the stack limit at the entry of each optimised function that needs one. The test
 * is machine code that precedes the prologue, so it costs the register allocator nothing.
 *
 * <p>The runtime keeps room below the limit for {@link #ALLOWANCE} bytes of one function that has
 * passed its test, and as many of one leaf that has none. A function reserves the rest of its
 * frame. The frame's size is only estimated here, so LLVM is asked to warn of each one that is
 * larger.
 */
final class StackChecks {
  private static final long ALLOWANCE = 6 << 10;

  /** An estimate up to this leaves the allowance ample room for spills. */
  private static final long SMALL_FRAME = 2 << 10;

  private static final int WORD = 8;

  private static final String FRAME_LIMIT = "warn-stack-size";
  private static final Pattern WARNING =
      Pattern.compile(
          "stack frame size \\((\\d+)\\) exceeds limit \\(\\d+\\) in function '(.*)'",
          Pattern.DOTALL);

  private final Session session;
  private final Target target;
  private final long module;
  private final boolean optimized;
  private final Map<String, Long> largeFrames;
  private final long exempt;
  private final long failedCheck;
  private final int unoptimized;
  private final int context;

  /** Takes the sizes of the frames that an earlier attempt underestimated, by function. */
  StackChecks(
      Session session,
      Target target,
      long module,
      boolean optimized,
      Map<String, Long> largeFrames) {
    this.session = session;
    this.target = target;
    this.module = module;
    this.optimized = optimized;
    this.largeFrames = largeFrames;
    exempt = session.string(CodeGenerator.NO_STACK_CHECK);
    failedCheck = session.string(CodeGenerator.FAILED_CHECK);
    unoptimized = Views.attributeKind(session, "optnone");
    context = Views.attributeKind(session, "nest");
  }

  /** Returns the true sizes of the frames that LLVM has warned of. */
  static Map<String, Long> underestimatedFrames(List<String> warnings) {
    Map<String, Long> frames = new HashMap<>();
    for (String warning : warnings) {
      Matcher matcher = WARNING.matcher(warning);
      if (matcher.find()) {
        frames.put(matcher.group(2), Long.parseLong(matcher.group(1)));
      }
    }
    return frames;
  }

  void insert() {
    for (long function : Views.definitions(module)) {
      if (!Views.hasText(
          Api.GetStringAttributeAtIndex, function, exempt, CodeGenerator.NO_STACK_CHECK)) {
        insert(function);
      }
    }
  }

  private void insert(long function) {
    long layout = Api.GetModuleDataLayout.call(module);
    long frame = 0;
    long instructions = 0;
    boolean leaf = true;
    for (long block : Views.blocks(function)) {
      for (long instruction : Views.instructions(block)) {
        instructions++;
        int opcode = Views.opcode(instruction);
        if (opcode == Views.ALLOCA) {
          frame += Api.ABISizeOfType.call(layout, Api.GetAllocatedType.call(instruction)) + WORD;
        } else if (opcode == Views.CALL && leaf && Views.isRealCall(instruction)) {
          leaf =
              Views.hasText(
                  Api.GetCallSiteStringAttribute,
                  instruction,
                  failedCheck,
                  CodeGenerator.FAILED_CHECK);
        }
      }
    }
    boolean spillsFreely =
        !optimized || Views.hasAttribute(function, Views.FUNCTION_INDEX, unoptimized);
    frame += spillsFreely ? instructions * WORD : instructions / 2;
    String name = Views.name(session, function);
    frame = Math.max(frame, largeFrames.getOrDefault(name, 0L));

    long reserve = frame <= SMALL_FRAME ? 0 : frame;
    limitFrame(function, reserve + ALLOWANCE);
    if (reserve > 0 || !leaf) {
      try {
        attach(function, target.entryCheck(reserve, stackArguments(function) * WORD));
      } catch (IllegalArgumentException e) {
        throw new LlvmException(name + ": " + e.getMessage());
      }
    }
  }

  private long stackArguments(long function) {
    int floats = 0;
    int integers = 0;
    for (int i = Api.CountParams.number(function) - 1; i >= 0; i--) {
      int kind = Api.GetTypeKind.number(Api.TypeOf.call(Api.GetParam.call(function, i)));
      if (kind == Views.FLOAT_TYPE || kind == Views.DOUBLE_TYPE) {
        floats++;
      } else if (!Views.hasAttribute(function, i + 1, context)) {
        integers++;
      }
    }
    return (long) Math.max(floats - target.argumentRegisters(true), 0)
        + Math.max(integers - target.argumentRegisters(false), 0);
  }

  private void limitFrame(long function, long size) {
    String value = Long.toString(size);
    long attribute =
        Api.CreateStringAttribute.call(
            session.context,
            session.string(FRAME_LIMIT),
            FRAME_LIMIT.length(),
            session.string(value),
            value.length());
    Api.AddAttributeAtIndex.call(function, Views.FUNCTION_INDEX, attribute);
  }

  private void attach(long function, Target.EntryCheck check) {
    long routine =
        Views.declare(session, module, Target.STACK_SWITCH, Views.procedureType(session));
    long word = Api.Int64TypeInContext.call(session.context);
    long difference =
        Api.ConstSub.call(
            Api.ConstPtrToInt.call(routine, word), Api.ConstPtrToInt.call(function, word));
    long distance = Api.ConstTrunc.call(difference, Api.Int32TypeInContext.call(session.context));
    long parts = session.array(constant(check.stub()), distance);
    Api.SetPrefixData.call(function, Api.ConstStructInContext.call(session.context, parts, 2, 1));
    Api.SetPrologueData.call(function, constant(check.test()));
  }

  private long constant(byte[] bytes) {
    return Api.ConstStringInContext2.call(session.context, session.copy(bytes), bytes.length, 1);
  }
}
