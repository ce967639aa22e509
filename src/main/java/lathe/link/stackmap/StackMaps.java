package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import lathe.link.stackmap.Step.Control;
import lathe.target.Mark;

/** Makes the stack maps of the compiled functions of an object. */
public final class StackMaps {
  private static final byte[] NO_MAP = {};

  private final Machine machine;
  private final Map<Section, List<Marked>> marks = new HashMap<>();
  private final Callees callees = new Callees();
  private final boolean keepsObjects;

  /**
   * Takes the marks out of an object.
   *
   * @param keepsObjects whether the code may link objects of its frames into lists that no stack
   *     leads to, so that each must stay live until its function returns
   */
  public StackMaps(ElfObject object, boolean keepsObjects) {
    machine = object.machine;
    this.keepsObjects = keepsObjects;
    for (Symbol symbol : object.removeLocals(Marked::isMark)) {
      Marked mark = Marked.of(symbol);
      if (symbol.section == null) {
        callees.add(mark);
      } else {
        marks.computeIfAbsent(symbol.section, _ -> new ArrayList<>()).add(mark);
      }
    }
  }

  /** Returns a function's map, or no bytes if it needs none or its code cannot be followed. */
  public byte[] of(Section code, Symbol function) {
    int start = Math.toIntExact(function.value);
    int end = Math.toIntExact(function.value + function.size);
    List<Marked> own =
        marks.getOrDefault(code, List.of()).stream()
            .filter(mark -> mark.offset() >= start && mark.offset() < end)
            .toList();
    if (own.stream().anyMatch(mark -> mark.kind() == Mark.UNMAPPED)) {
      return NO_MAP;
    }
    try {
      References references = new References(code);
      Listing listing =
          switch (machine) {
            case AMD64 -> new Amd64Listing(code.data, start, end, references);
            case ARM64 -> new Arm64Listing(code.data, start, end, references, callees);
          };
      return analyse(listing, references, own);
    } catch (UnmappableException e) {
      return NO_MAP;
    }
  }

  private byte[] analyse(Listing listing, References references, List<Marked> own) {
    List<Step> steps = listing.steps();
    // A failing frame is soon gone, unless it recovers.
    if (steps.stream().noneMatch(step -> needsMap(step, references, false))) {
      return NO_MAP;
    }
    Blocks blocks =
        new Blocks(listing, call -> callees.returns(references.callee(call.start(), call.end())));
    Frame frame = new Frame(listing, own);
    if (steps.stream().anyMatch(step -> (step.writes() & ~frame.linkage.saved()) != 0)) {
      throw new UnmappableException("a preserved register is written and not saved");
    }
    boolean resumes = !blocks.resumptions.isEmpty();
    List<Liveness.Call> calls =
        new Liveness(blocks, frame, own, keepsObjects || listing.hidesReads(frame))
            .atCalls(call -> needsMap(call, references, resumes));
    return MapEncoder.encode(frame, calls, steps.getFirst().start());
  }

  private boolean needsMap(Step step, References references, boolean includesFailures) {
    if (step.control() != Control.CALL) {
      return false;
    }
    String callee = references.callee(step.start(), step.end());
    return Callees.mayCollect(callee) && (includesFailures || !callees.reportsFailure(callee));
  }
}
