package lathe.llvm.codegen;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Access to libLLVM. All of its C interface that Lathe uses takes and gives integers and pointers
 * in registers, so one method handle serves for every function, which keeps start-up short.
 */
@SuppressWarnings("restricted")
final class Native {
  private static final List<String> LIBRARIES =
      List.of("libLLVM.so.22.1", "libLLVM-22.so", "/usr/lib/llvm-22/lib/libLLVM.so.22.1");

  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG,
                  JAVA_LONG, JAVA_LONG, JAVA_LONG));

  private static @Nullable SymbolLookup library;

  private Native() {}

  static synchronized MemorySegment find(String name) {
    if (library == null) {
      library = load();
    }
    return library.find(name).orElseThrow(() -> new LlvmException("libLLVM lacks " + name));
  }

  /** Calls a function, which ignores the arguments that it does not declare. */
  static long call(
      MemorySegment function,
      long a,
      long b,
      long c,
      long d,
      long e,
      long f,
      long g,
      long h,
      long i) {
    try {
      return (long) CALL.invokeExact(function, a, b, c, d, e, f, g, h, i);
    } catch (Throwable failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** Returns the address of a C function of two words that calls a static method. */
  static long callback(MethodHandles.Lookup owner, String method) {
    FunctionDescriptor descriptor = FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG);
    try {
      MethodHandle handle =
          owner.findStatic(owner.lookupClass(), method, descriptor.toMethodType());
      return Linker.nativeLinker().upcallStub(handle, descriptor, Arena.global()).address();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(method, e);
    }
  }

  static byte[] bytes(long address, long size) {
    return MemorySegment.ofAddress(address).reinterpret(size).toArray(JAVA_BYTE);
  }

  /** Reads a C string, one char for each byte. */
  static String string(long address) {
    return MemorySegment.ofAddress(address).reinterpret(Long.MAX_VALUE).getString(0, ISO_8859_1);
  }

  /** Reads and frees a string that LLVM has allocated. */
  static String message(long address) {
    String text = string(address);
    Api.DisposeMessage.call(address);
    return text;
  }

  private static SymbolLookup load() {
    String reason = "";
    for (String name : LIBRARIES) {
      try {
        return SymbolLookup.libraryLookup(name, Arena.global());
      } catch (IllegalArgumentException e) {
        reason = String.valueOf(e.getMessage());
      }
    }
    throw new LlvmException("LLVM 22 is missing: install the package llvm-22 (" + reason + ")");
  }
}
