package lathe.llvm.codegen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import lathe.target.Target;

/**
 * Optimises LLVM IR, runs the late passes and generates machine code. Any number of threads may use
 * one generator. Failures are {@link LlvmException}s.
 *
 * @param level 0 to 3
 */
public record CodeGenerator(Target target, int level) {
  /** The attribute of a function that must not check the stack. */
  public static final String NO_STACK_CHECK = "lathe-no-stack-check";

  /** The attribute of a call that reports a failed check, and so is no part of a recursion. */
  public static final String FAILED_CHECK = "lathe-failed-check";

  /** Starts the name of each alias class whose writes replace no pointer. */
  public static final String POINTER_FREE = "pointer-free";

  /** The kind of metadata on frame memory that holds no pointers. */
  public static final String PLAIN_MEMORY = "lathe.plain";

  private static final int ASSEMBLY_FILE = 0;
  private static final int OBJECT_FILE = 1;
  private static final int RELOCATION_STATIC = 1;
  private static final int RELOCATION_PIC = 2;
  private static final int VERIFIER_RETURNS_STATUS = 2;

  private record Job(Session session, long machine, long module) {
    byte[] emit(int fileType) {
      Session.Output message = session.output();
      Session.Output buffer = session.output();
      require(
          Api.TargetMachineEmitToMemoryBuffer.call(
              machine, module, fileType, message.address(), buffer.address()),
          message);
      byte[] output =
          Native.bytes(Api.GetBufferStart.call(buffer.get()), Api.GetBufferSize.call(buffer.get()));
      Api.DisposeMemoryBuffer.call(buffer.get());
      session.requireSuccess();
      return output;
    }
  }

  /** Returns the object file for a module's text. */
  public byte[] object(byte[] text) {
    return generate(text, OBJECT_FILE);
  }

  /** Returns the same code as {@link #object}, as assembly. */
  public byte[] assembly(byte[] text) {
    return generate(text, ASSEMBLY_FILE);
  }

  /** Returns the module as instruction selection sees it. */
  public byte[] optimizedIr(byte[] text) {
    return prepare(
        text,
        Map.of(),
        job -> Native.message(Api.PrintModuleToString.call(job.module)).getBytes(ISO_8859_1));
  }

  /** Returns the options with which LLVM's tool {@code opt} runs the passes of a level above 0. */
  public List<String> optimizerOptions() {
    var options = new ArrayList<>(Pipeline.OPTIONS.subList(1, Pipeline.OPTIONS.size()));
    options.add("-mcpu=" + target.cpu());
    options.add("-passes=" + Pipeline.forLevel(level));
    return options;
  }

  /** Returns the object file for assembly in GNU syntax. */
  public byte[] assemble(String fileName, byte[] source) {
    try {
      return Session.run(
          target,
          session -> {
            long name = session.string(fileName);
            long module = Api.ModuleCreateWithNameInContext.call(name, session.context);
            Api.SetTarget.call(module, session.string(target.triple()));
            Api.SetModuleInlineAsm2.call(module, session.copy(source), source.length);
            return withMachine(session, module, 0, job -> job.emit(OBJECT_FILE));
          });
    } catch (LlvmException e) {
      throw new LlvmException(String.valueOf(e.getMessage()).replace("<inline asm>", fileName));
    }
  }

  /** Frames are laid out after the checks are fixed, so a check that was too low means a rerun. */
  private byte[] generate(byte[] text, int fileType) {
    Map<String, Long> largeFrames = new ConcurrentHashMap<>();
    while (true) {
      Map<String, Long> assumed = Map.copyOf(largeFrames);
      byte[] output =
          prepare(
              text,
              assumed,
              job -> {
                byte[] emitted = job.emit(fileType);
                largeFrames.putAll(StackChecks.underestimatedFrames(job.session.warnings));
                return emitted;
              });
      if (largeFrames.equals(assumed)) {
        return output;
      }
    }
  }

  /** Runs all the passes over a module, and hands it to the last step. */
  private byte[] prepare(byte[] text, Map<String, Long> largeFrames, Function<Job, byte[]> finish) {
    return Session.run(
        target,
        session -> {
          long module = parse(session, text);
          int effort = Optimization.isAffordable(session, module) ? level : 0;
          return withMachine(
              session,
              module,
              effort,
              job -> {
                if (effort > 0) {
                  Optimization.run(session, job.machine, module, effort);
                  NullChecks.makeImplicit(session, module);
                }
                WriteBarriers.insert(session, target, module);
                Marks marks = new Marks(session, module, effort > 0);
                marks.insert();
                if (effort > 0) {
                  BasePointers.keepAlive(session, module, marks);
                }
                new StackChecks(session, target, module, effort > 0, largeFrames).insert();
                return finish.apply(job);
              });
        });
  }

  private static long parse(Session session, byte[] text) {
    long buffer =
        Api.CreateMemoryBufferWithMemoryRange.call(
            session.copy(text), text.length, session.string("LLVM IR"), 1);
    Session.Output module = session.output();
    Session.Output message = session.output();
    long status =
        Api.ParseIRInContext2.call(session.context, buffer, module.address(), message.address());
    Api.DisposeMemoryBuffer.call(buffer);
    require(status, message);
    require(
        Api.VerifyModule.call(module.get(), VERIFIER_RETURNS_STATUS, message.address()), message);
    Api.DisposeMessage.call(message.get());
    Api.ContextSetDiscardValueNames.call(session.context, 1);
    return module.get();
  }

  private byte[] withMachine(Session session, long module, int effort, Function<Job, byte[]> work) {
    long machine = createMachine(session, effort);
    try {
      return work.apply(new Job(session, machine, module));
    } finally {
      Api.DisposeTargetMachine.call(machine);
    }
  }

  private long createMachine(Session session, int effort) {
    long triple = session.string(target.triple());
    Session.Output found = session.output();
    Session.Output message = session.output();
    require(Api.GetTargetFromTriple.call(triple, found.address(), message.address()), message);
    boolean host = target.cpu().equals("native");
    long cpu = session.string(host ? Native.message(Api.GetHostCPUName.call()) : target.cpu());
    long features =
        session.string(host ? Native.message(Api.GetHostCPUFeatures.call()) : target.features());
    long machine =
        Api.CreateTargetMachine.call(
            found.get(),
            triple,
            cpu,
            features,
            effort,
            target.isPositionIndependent() ? RELOCATION_PIC : RELOCATION_STATIC,
            0);
    Api.SetTargetMachineAsmVerbosity.call(machine, 1);
    return machine;
  }

  private static void require(long status, Session.Output message) {
    if ((int) status != 0) {
      throw new LlvmException(Native.message(message.get()).strip());
    }
  }
}
