package lathe.llvm.codegen;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The functions of LLVM's C interface, named without their prefix. Every reference is a long. */
@SuppressWarnings("ImmutableEnumChecker") // The address of a function never changes.
enum Api {
  ABISizeOfType,
  AddAttributeAtIndex,
  AddCallSiteAttribute,
  AddFunction,
  AppendModuleInlineAsm,
  BuildAlloca,
  BuildBr,
  BuildCall2,
  BuildExtractElement,
  BuildGEP2,
  BuildLoad2,
  BuildSelect,
  BuildStore,
  ConstInlineAsm,
  ConstInt,
  ConstIntGetSExtValue,
  ConstPtrToInt,
  ConstStringInContext2,
  ConstStructInContext,
  ConstSub,
  ConstTrunc,
  ConstVector,
  ContextCreate,
  ContextDispose,
  ContextSetDiagnosticHandler,
  ContextSetDiscardValueNames,
  CountBasicBlocks,
  CountParams,
  CreateBuilderInContext,
  CreateEnumAttribute,
  CreateMemoryBufferWithMemoryRange,
  CreatePassBuilderOptions,
  CreateStringAttribute,
  CreateTargetMachine,
  CreateTypeAttribute,
  DisposeBuilder,
  DisposeErrorMessage,
  DisposeMemoryBuffer,
  DisposeMessage,
  DisposePassBuilderOptions,
  DisposeTargetMachine,
  FunctionType,
  GEPGetNoWrapFlags,
  GetAllocatedType,
  GetBasicBlockParent,
  GetBasicBlockTerminator,
  GetBufferSize,
  GetBufferStart,
  GetCallSiteEnumAttribute,
  GetCallSiteStringAttribute,
  GetCalledValue,
  GetCondition,
  GetDiagInfoDescription,
  GetDiagInfoSeverity,
  GetEnumAttributeAtIndex,
  GetEnumAttributeKindForName,
  GetErrorMessage,
  GetFirstBasicBlock,
  GetFirstFunction,
  GetFirstInstruction,
  GetFirstUse,
  GetGEPSourceElementType,
  GetHostCPUFeatures,
  GetHostCPUName,
  GetICmpPredicate,
  GetInlineAsm,
  GetInstructionOpcode,
  GetInstructionParent,
  GetIntTypeWidth,
  GetIntrinsicID,
  GetLinkage,
  GetMDKindIDInContext,
  GetMDString,
  GetMetadata,
  GetModuleDataLayout,
  GetNamedFunction,
  GetNamedGlobal,
  GetNextBasicBlock,
  GetNextFunction,
  GetNextInstruction,
  GetNextUse,
  GetNumOperands,
  GetNumSuccessors,
  GetOperand,
  GetOrdering,
  GetParam,
  GetPointerAddressSpace,
  GetStringAttributeAtIndex,
  GetSuccessor,
  GetTargetFromTriple,
  GetTypeKind,
  GetUser,
  GetValueName2,
  GetVectorSize,
  InstallFatalErrorHandler,
  InstructionEraseFromParent,
  InstructionGetDebugLoc,
  Int32TypeInContext,
  Int64TypeInContext,
  Int8TypeInContext,
  IsAConstant,
  IsAConstantInt,
  IsAConstantPointerNull,
  IsAFunction,
  IsAInlineAsm,
  LookupIntrinsicID,
  ModuleCreateWithNameInContext,
  ParseCommandLineOptions,
  ParseIRInContext2,
  PositionBuilderBefore,
  PrintModuleToString,
  RemoveEnumAttributeAtIndex,
  ReplaceAllUsesWith,
  RunPasses,
  RunPassesOnFunction,
  SetAlignment,
  SetInstructionCallConv,
  SetModuleInlineAsm2,
  SetPrefixData,
  SetPrologueData,
  SetTarget,
  SetTargetMachineAsmVerbosity,
  SetVolatile,
  StoreSizeOfType,
  TargetMachineEmitToMemoryBuffer,
  TypeOf,
  VectorType,
  VerifyModule,
  VoidTypeInContext;

  private @Nullable MemorySegment address;

  long call() {
    return call(0, 0);
  }

  long call(long a) {
    return call(a, 0);
  }

  long call(long a, long b) {
    return Native.call(address(), a, b, 0, 0, 0, 0, 0, 0, 0);
  }

  long call(long a, long b, long c, long... more) {
    long[] rest = Arrays.copyOf(more, 6);
    return Native.call(address(), a, b, c, rest[0], rest[1], rest[2], rest[3], rest[4], rest[5]);
  }

  /** Calls a function whose result is a C int, and so fills only half a register. */
  int number(long a) {
    return (int) call(a);
  }

  private MemorySegment address() {
    MemorySegment known = address;
    if (known == null) {
      known = Native.find("LLVM" + name());
      address = known;
    }
    return known;
  }
}
