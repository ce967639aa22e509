package lathe.clang;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Calls libclang. Each argument is a {@code Long}, which stands for any integer or pointer, or a
 * segment, which is a structure passed by value.
 */
@SuppressWarnings("restricted")
final class Library {
  static final MemoryLayout STRING = words(2);
  static final MemoryLayout TYPE = words(3);
  static final MemoryLayout LOCATION = words(3);
  static final MemoryLayout RANGE = words(3);
  static final MemoryLayout CURSOR = words(4);

  /** The folder with the compiler's own headers, such as stddef.h. */
  static final String RESOURCES = "/usr/lib/llvm-22/lib/clang/22";

  private static final String NAME = "libclang-22.so.22";
  private static final int CONTINUE = 1;
  private static final Linker LINKER = Linker.nativeLinker();
  private static final ThreadLocal<MemorySegment> RESULT =
      ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(CURSOR));
  private static final SegmentAllocator IN_RESULT = (size, _) -> RESULT.get().asSlice(0, size);
  private static final Map<String, MethodHandle> FUNCTIONS = new ConcurrentHashMap<>();
  private static final Map<FunctionDescriptor, MethodHandle> SHAPES = new ConcurrentHashMap<>();
  private static final ThreadLocal<List<MemorySegment>> VISITED =
      ThreadLocal.withInitial(ArrayList::new);
  private static final long CHILD_VISITOR = visitor("visitChild", CURSOR, CURSOR, JAVA_LONG);
  private static final long FIELD_VISITOR = visitor("visitField", CURSOR, JAVA_LONG);

  private static @Nullable SymbolLookup library;

  private Library() {}

  static long word(String function, Object... arguments) {
    return (long) call(function, JAVA_LONG, arguments);
  }

  static int integer(String function, Object... arguments) {
    return (int) word(function, arguments);
  }

  static double real(String function, Object... arguments) {
    return (double) call(function, JAVA_DOUBLE, arguments);
  }

  static MemorySegment structure(MemoryLayout layout, String function, Object... arguments) {
    return copy((MemorySegment) call(function, layout, arguments));
  }

  private static MemorySegment copy(MemorySegment structure) {
    return MemorySegment.ofArray(structure.toArray(JAVA_LONG));
  }

  static String text(String function, Object... arguments) {
    return take(structure(STRING, function, arguments));
  }

  /** Reads and frees a string of libclang's. */
  static String take(MemorySegment string) {
    long address = word("getCString", string);
    String text =
        address == 0
            ? ""
            : MemorySegment.ofAddress(address).reinterpret(Long.MAX_VALUE).getString(0);
    word("disposeString", string);
    return text;
  }

  static List<MemorySegment> children(MemorySegment cursor) {
    return visit("visitChildren", cursor, CHILD_VISITOR);
  }

  static List<MemorySegment> fields(MemorySegment type) {
    return visit("Type_visitFields", type, FIELD_VISITOR);
  }

  private static List<MemorySegment> visit(String function, MemorySegment parent, long visitor) {
    VISITED.remove();
    word(function, parent, visitor, 0L);
    return VISITED.get();
  }

  static long visitChild(MemorySegment child, MemorySegment unusedParent, long data) {
    return visitField(child, data);
  }

  static long visitField(MemorySegment field, long unusedData) {
    VISITED.get().add(copy(field));
    return CONTINUE;
  }

  private static long visitor(String method, MemoryLayout... parameters) {
    FunctionDescriptor descriptor = FunctionDescriptor.of(JAVA_LONG, parameters);
    try {
      MethodHandle handle =
          MethodHandles.lookup().findStatic(Library.class, method, descriptor.toMethodType());
      return LINKER.upcallStub(handle, descriptor, Arena.global()).address();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(method, e);
    }
  }

  private static Object call(String function, MemoryLayout result, Object[] arguments) {
    MethodHandle handle =
        FUNCTIONS.computeIfAbsent(function, _ -> bind(function, result, arguments));
    try {
      return (Object) handle.invokeExact(arguments);
    } catch (Throwable failure) {
      throw new IllegalStateException("clang_" + function, failure);
    }
  }

  private static MethodHandle bind(String function, MemoryLayout result, Object[] arguments) {
    MemoryLayout[] parameters =
        Arrays.stream(arguments)
            .map(a -> a instanceof MemorySegment s ? words(s.byteSize() / Long.BYTES) : JAVA_LONG)
            .toArray(MemoryLayout[]::new);
    MethodHandle handle =
        SHAPES
            .computeIfAbsent(FunctionDescriptor.of(result, parameters), LINKER::downcallHandle)
            .bindTo(load().findOrThrow("clang_" + function));
    if (handle.type().parameterCount() > arguments.length) {
      handle = handle.bindTo(IN_RESULT);
    }
    return handle.asType(handle.type().generic()).asSpreader(Object[].class, arguments.length);
  }

  private static synchronized SymbolLookup load() {
    if (library == null) {
      disableCrashRecovery();
      try {
        library = SymbolLookup.libraryLookup(NAME, Arena.global());
      } catch (IllegalArgumentException _) {
        throw new ClangException("libclang 22 is missing: install the package libclang1-22");
      }
    }
    return library;
  }

  /** It would replace the signal handlers that the JVM lives by. */
  private static void disableCrashRecovery() {
    MethodHandle putenv =
        LINKER.downcallHandle(
            LINKER.defaultLookup().findOrThrow("putenv"), FunctionDescriptor.ofVoid(JAVA_LONG));
    try {
      putenv.invokeExact(
          Arena.global().allocateFrom("LIBCLANG_DISABLE_CRASH_RECOVERY=1").address());
    } catch (Throwable failure) {
      throw new IllegalStateException("putenv", failure);
    }
  }

  private static MemoryLayout words(long count) {
    return MemoryLayout.structLayout(MemoryLayout.sequenceLayout(count, JAVA_LONG));
  }
}
