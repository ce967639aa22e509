package lathe.llvm.codegen;

import java.util.Arrays;

/**
 * Removes the null checks that the next access makes anyway, since the runtime takes a fault in the
 * first page for a call of {@link #FAILURE}.
 *
 * <p>No program can tell the difference if the failing path does nothing but that call, nothing
 * observable lies between the check and the access, and both have the same source position. The
 * access becomes volatile, so that it stays where it is.
 */
final class NullChecks {
  private static final String FAILURE = "runtime.panicnil";
  private static final long FIRST_PAGE = 4096;
  private static final int LOOK_AHEAD = 12;
  private static final int EQUAL = 32;
  private static final int NOT_EQUAL = 33;

  private final long failure;
  private final long builder;

  private NullChecks(long failure, long builder) {
    this.failure = failure;
    this.builder = builder;
  }

  static void makeImplicit(Session session, long module) {
    long failure = Api.GetNamedFunction.call(module, session.string(FAILURE));
    NullChecks pass = new NullChecks(failure, session.builder);
    for (long function : Views.optimizedDefinitions(session, module)) {
      long[] ends =
          Arrays.stream(Views.blocks(function)).map(Api.GetBasicBlockTerminator::call).toArray();
      // After a resumption the frame itself is observable, and stores to it could pass the access.
      if (Arrays.stream(ends).noneMatch(end -> Views.opcode(end) == Views.RESUME_POINT)) {
        Arrays.stream(ends).forEach(pass::visit);
      }
    }
  }

  private void visit(long branch) {
    if (Views.opcode(branch) != Views.BRANCH || Api.GetNumSuccessors.number(branch) != 2) {
      return;
    }
    long test = Api.GetCondition.call(branch);
    int predicate = Api.GetICmpPredicate.number(test);
    if ((predicate != EQUAL && predicate != NOT_EQUAL)
        || Api.IsAConstantPointerNull.call(Views.operand(test, 1)) == 0) {
      return;
    }
    long failed = Api.GetSuccessor.call(branch, predicate == EQUAL ? 0 : 1);
    long passed = Api.GetSuccessor.call(branch, predicate == EQUAL ? 1 : 0);
    long report = Api.GetFirstInstruction.call(failed);
    if (Views.opcode(report) != Views.CALL || Api.GetCalledValue.call(report) != failure) {
      return;
    }
    long access = firstAccess(passed, Views.operand(test, 0));
    if (access != 0
        && Api.InstructionGetDebugLoc.call(access) == Api.InstructionGetDebugLoc.call(report)) {
      Api.SetVolatile.call(access, 1);
      Api.PositionBuilderBefore.call(builder, branch);
      Api.BuildBr.call(builder, passed);
      Api.InstructionEraseFromParent.call(branch);
    }
  }

  /** Returns the access near a pointer that comes before any other effect of a block, or 0. */
  private static long firstAccess(long block, long pointer) {
    long instruction = Api.GetFirstInstruction.call(block);
    for (int i = 0; i < LOOK_AHEAD; i++) {
      int opcode = Views.opcode(instruction);
      if (opcode == Views.LOAD || opcode == Views.STORE) {
        long address = Views.operand(instruction, opcode == Views.LOAD ? 0 : 1);
        if (isNear(address, pointer)) {
          return instruction;
        }
        if (opcode == Views.STORE || Views.root(address) == Views.root(pointer)) {
          return 0;
        }
      } else if (instruction == pointer || !Views.isPure(opcode)) {
        return 0;
      }
      instruction = Api.GetNextInstruction.call(instruction);
    }
    return 0;
  }

  private static boolean isNear(long address, long pointer) {
    if (Views.opcode(address) != Views.ELEMENT_ADDRESS || address == pointer) {
      return address == pointer;
    }
    long distance = Views.operand(address, 1);
    long element = Api.GetGEPSourceElementType.call(address);
    return Views.operand(address, 0) == pointer
        && Api.GetTypeKind.number(element) == Views.INTEGER_TYPE
        && Api.GetIntTypeWidth.number(element) == Byte.SIZE
        && Api.IsAConstantInt.call(distance) != 0
        && Long.compareUnsigned(Api.ConstIntGetSExtValue.call(distance), FIRST_PAGE) < 0;
  }
}
