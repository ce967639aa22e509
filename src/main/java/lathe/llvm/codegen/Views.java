package lathe.llvm.codegen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the parts of an LLVM module for the late passes. */
final class Views {
  // Opcodes, as the C interface numbers them.
  static final int BRANCH = 2;
  static final int UNREACHABLE = 7;
  private static final int ADD = 8;
  static final int AND = 23;
  static final int ALLOCA = 26;
  static final int LOAD = 27;
  static final int STORE = 28;
  static final int ELEMENT_ADDRESS = 29;
  static final int COMPARE = 42;
  static final int PHI = 44;
  static final int CALL = 45;
  static final int SELECT = 46;
  static final int COMPARE_AND_SWAP = 56;
  static final int ATOMIC_UPDATE = 57;
  static final int RESUME_POINT = 67;

  // Kinds of type.
  static final int FLOAT_TYPE = 2;
  static final int DOUBLE_TYPE = 3;
  static final int INTEGER_TYPE = 8;
  static final int POINTER_TYPE = 12;
  static final int VECTOR_TYPE = 13;

  /** The index of a function's own attributes, as opposed to those of its parameters. */
  static final int FUNCTION_INDEX = -1;

  private Views() {}

  /** Returns the functions that have a body. */
  static long[] definitions(long module) {
    return Arrays.stream(list(Api.GetFirstFunction.call(module), Api.GetNextFunction))
        .filter(function -> Api.GetFirstBasicBlock.call(function) != 0)
        .toArray();
  }

  /** Returns the functions on which the optimiser has worked. */
  static long[] optimizedDefinitions(Session session, long module) {
    int unoptimized = attributeKind(session, "optnone");
    return Arrays.stream(definitions(module))
        .filter(function -> !hasAttribute(function, FUNCTION_INDEX, unoptimized))
        .toArray();
  }

  static long[] blocks(long function) {
    return list(Api.GetFirstBasicBlock.call(function), Api.GetNextBasicBlock);
  }

  static List<Long> successors(long block) {
    long end = Api.GetBasicBlockTerminator.call(block);
    return IntStream.range(0, Api.GetNumSuccessors.number(end))
        .mapToObj(i -> Api.GetSuccessor.call(end, i))
        .toList();
  }

  static long[] instructions(long block) {
    return list(Api.GetFirstInstruction.call(block), Api.GetNextInstruction);
  }

  /** Returns the opcode of an instruction, and 0 for any other value. */
  static int opcode(long value) {
    return Api.GetInstructionOpcode.number(value);
  }

  static long operand(long instruction, int index) {
    return Api.GetOperand.call(instruction, index);
  }

  static int operandCount(long instruction) {
    return Api.GetNumOperands.number(instruction);
  }

  /** Tells whether an opcode is arithmetic, a conversion or a choice between values. */
  static boolean isPure(int opcode) {
    return (opcode >= ADD && opcode < ALLOCA)
        || (opcode > STORE && opcode <= PHI)
        || opcode == SELECT;
  }

  /** Returns the pointer from which an address is computed. */
  static long root(long address) {
    long base = address;
    while (opcode(base) == ELEMENT_ADDRESS) {
      base = operand(base, 0);
    }
    return base;
  }

  static boolean isConstant(long value) {
    return Api.IsAConstant.call(value) != 0;
  }

  /** Tells whether a call is neither inline assembly nor an intrinsic. */
  static boolean isRealCall(long call) {
    long callee = Api.GetCalledValue.call(call);
    return Api.IsAFunction.call(callee) != 0
        ? Api.GetIntrinsicID.number(callee) == 0
        : Api.IsAInlineAsm.call(callee) == 0;
  }

  /** Returns the number by which LLVM knows one of its own attributes. */
  static int attributeKind(Session session, String name) {
    return (int) Api.GetEnumAttributeKindForName.call(session.string(name), name.length());
  }

  static boolean hasAttribute(long function, int index, int kind) {
    return Api.GetEnumAttributeAtIndex.call(function, index, kind) != 0;
  }

  /** Tells whether a function or a call has one of Lathe's attributes, given as a C string too. */
  static boolean hasText(Api getter, long owner, long key, String text) {
    return getter.call(owner, FUNCTION_INDEX, key, text.length()) != 0;
  }

  static String name(Session session, long value) {
    Session.Output length = session.output();
    long text = Api.GetValueName2.call(value, length.address());
    return new String(Native.bytes(text, length.get()), ISO_8859_1);
  }

  /** Returns the function or global of this name, declared with the given type if there is none. */
  static long declare(Session session, long module, String name, long type) {
    long text = session.string(name);
    long found = Api.GetNamedFunction.call(module, text);
    if (found == 0) {
      found = Api.GetNamedGlobal.call(module, text);
    }
    return found != 0 ? found : Api.AddFunction.call(module, text, type);
  }

  /** Returns the type of a function with no result and no parameters. */
  static long procedureType(Session session) {
    return Api.FunctionType.call(Api.VoidTypeInContext.call(session.context), 0, 0, 0);
  }

  private static long[] list(long first, Api next) {
    long[] items = new long[16];
    int count = 0;
    for (long item = first; item != 0; item = next.call(item)) {
      if (count == items.length) {
        items = Arrays.copyOf(items, 2 * count);
      }
      items[count++] = item;
    }
    return Arrays.copyOf(items, count);
  }
}
