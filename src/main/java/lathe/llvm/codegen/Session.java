package lathe.llvm.codegen;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import lathe.target.Target;

/** One LLVM context, on a thread of its own, so that a fatal error ends only its own job. */
final class Session {
  /** LLVM recurses over long chains of values. Pages that it does not reach cost nothing. */
  private static final long STACK_SIZE = 1L << 30;

  private static final int SEVERITY_ERROR = 0;
  private static final int SEVERITY_WARNING = 1;

  private static final ThreadLocal<Session> CURRENT = new ThreadLocal<>();
  private static final Set<String> startedTargets = new HashSet<>();
  private static long diagnosticHandler;

  final long context;
  final long builder;
  final List<String> warnings = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();
  private final Arena arena;
  private final CompletableFuture<byte[]> outcome;

  private Session(Arena arena, CompletableFuture<byte[]> outcome) {
    this.arena = arena;
    this.outcome = outcome;
    context = Api.ContextCreate.call();
    builder = Api.CreateBuilderInContext.call(context);
  }

  /** Runs a job in a new context, which is disposed with all of its modules afterwards. */
  static byte[] run(Target target, Function<Session, byte[]> job) {
    CompletableFuture<byte[]> outcome = new CompletableFuture<>();
    Thread.ofPlatform()
        .name("llvm")
        .daemon()
        .stackSize(STACK_SIZE)
        .uncaughtExceptionHandler((_, failure) -> outcome.completeExceptionally(failure))
        .start(() -> outcome.complete(runHere(target, job, outcome)));
    try {
      return outcome.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static byte[] runHere(
      Target target, Function<Session, byte[]> job, CompletableFuture<byte[]> outcome) {
    try (Arena arena = Arena.ofConfined()) {
      Session session = new Session(arena, outcome);
      CURRENT.set(session);
      try {
        Api.ContextSetDiagnosticHandler.call(session.context, session.start(target), 0);
        return job.apply(session);
      } finally {
        Api.DisposeBuilder.call(session.builder);
        Api.ContextDispose.call(session.context);
      }
    }
  }

  /** Prepares what LLVM keeps for the whole process, and returns the handler for diagnostics. */
  private long start(Target target) {
    synchronized (Session.class) {
      if (diagnosticHandler == 0) {
        diagnosticHandler = Native.callback(MethodHandles.lookup(), "report");
        Api.InstallFatalErrorHandler.call(Native.callback(MethodHandles.lookup(), "abandon"));
        long[] words = Pipeline.OPTIONS.stream().mapToLong(this::string).toArray();
        Api.ParseCommandLineOptions.call(words.length, array(words), string(""));
      }
      if (startedTargets.add(target.llvmName())) {
        for (String part : List.of("TargetInfo", "Target", "TargetMC", "AsmPrinter", "AsmParser")) {
          Native.call(
              Native.find("LLVMInitialize" + target.llvmName() + part), 0, 0, 0, 0, 0, 0, 0, 0, 0);
        }
      }
      return diagnosticHandler;
    }
  }

  /** Throws the errors that LLVM has reported, if any. */
  void requireSuccess() {
    if (!errors.isEmpty()) {
      throw new LlvmException(String.join("\n", errors).strip());
    }
  }

  /** Copies bytes, and a zero after them, to memory that lasts as long as the session. */
  long copy(byte[] bytes) {
    MemorySegment memory = arena.allocate(bytes.length + 1L);
    MemorySegment.copy(bytes, 0, memory, JAVA_BYTE, 0, bytes.length);
    return memory.address();
  }

  long string(String latin1) {
    return copy(latin1.getBytes(ISO_8859_1));
  }

  long array(long... words) {
    return arena.allocateFrom(JAVA_LONG, words).address();
  }

  /** Returns a word for LLVM to fill. */
  Output output() {
    return new Output(arena.allocate(JAVA_LONG));
  }

  /** An output parameter. */
  record Output(MemorySegment word) {
    long address() {
      return word.address();
    }

    long get() {
      return word.get(JAVA_LONG, 0);
    }
  }

  /** LLVM calls this with each diagnostic. */
  static void report(long diagnostic, long unused) {
    int severity = Api.GetDiagInfoSeverity.number(diagnostic);
    if (severity == SEVERITY_ERROR || severity == SEVERITY_WARNING) {
      Session session = CURRENT.get();
      (severity == SEVERITY_ERROR ? session.errors : session.warnings)
          .add(Native.message(Api.GetDiagInfoDescription.call(diagnostic)));
    }
  }

  /** LLVM calls this with a fatal error, and would end the process if it returned. */
  static void abandon(long reason, long unused) {
    LlvmException failure = new LlvmException("LLVM failed: " + Native.string(reason).strip());
    CURRENT.get().outcome.completeExceptionally(failure);
    new Semaphore(0).acquireUninterruptibly();
  }
}
