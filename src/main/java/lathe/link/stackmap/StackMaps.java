package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import lathe.link.stackmap.Step.Control;
import lathe.target.Mark;

/** Makes the stack maps of the compiled functions of an object. */
public final class StackMaps {
  /** No collection starts in what LLVM calls of its own accord, or in a write barrier. */
  private static final List<String> LEAVES =
      List.of("memmove", "memcpy", "memset", "memcmp", "bcmp", "runtime.logPointer");

  private static final String BARRIERS = "runtime.logWords";

  private static final byte[] NO_MAP = {};

  private final Map<Section, List<Marked>> marks = new HashMap<>();
  private final Map<String, Mark> endings = new HashMap<>();
  private final boolean keepsObjects;

  /**
   * Takes the marks out of an object.
   *
   * @param keepsObjects whether the code may link objects of its frames into lists that no stack
   *     leads to, so that each must stay live until its function returns
   */
  public StackMaps(ElfObject object, boolean keepsObjects) {
    this.keepsObjects = keepsObjects;
    for (Symbol symbol : object.removeLocals(Marked::isMark)) {
      Marked mark = Marked.of(symbol);
      if (symbol.section == null) {
        endings.put(mark.subject(), mark.kind());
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
      return analyse(code, Amd64Steps.read(code.data, start, end), own);
    } catch (UnmappableException e) {
      return NO_MAP;
    }
  }

  private byte[] analyse(Section code, List<Step> steps, List<Marked> own) {
    References references = new References(code);
    // A failing frame is soon gone, unless it recovers.
    if (steps.stream().noneMatch(step -> needsMap(step, references, false))) {
      return NO_MAP;
    }
    Blocks blocks =
        new Blocks(steps, references, call -> !endings.containsKey(references.callee(call)));
    Frame frame = new Frame(steps, own, savedRegisters(code, steps));
    boolean resumes = !blocks.resumptions.isEmpty();
    List<Liveness.Call> calls =
        new Liveness(blocks, frame, own, keepsObjects)
            .atCalls(call -> needsMap(call, references, resumes));
    return MapEncoder.encode(frame, calls, steps.getFirst().start());
  }

  private boolean needsMap(Step step, References references, boolean includesFailures) {
    if (step.control() != Control.CALL) {
      return false;
    }
    String callee = references.callee(step);
    return !LEAVES.contains(callee)
        && !callee.startsWith(BARRIERS)
        && (includesFailures || endings.get(callee) != Mark.FAILURE);
  }

  private static int savedRegisters(Section code, List<Step> steps) {
    int[] prologues =
        steps.stream()
            .filter(step -> step.control() == Control.LINKS)
            .mapToInt(link -> Amd64Steps.savedRegisters(code.data, link))
            .distinct()
            .toArray();
    if (prologues.length != 1
        || steps.stream().anyMatch(step -> (step.writes() & ~prologues[0]) != 0)) {
      throw new UnmappableException("unknown prologue");
    }
    return prologues[0];
  }
}
