package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lathe.link.stackmap.Step.Control;

/** A function for x86-64, which addresses its whole frame from RBP. */
final class Amd64Listing implements Listing {
  /** The registers that calls preserve, in the order of their bits. */
  private static final List<String> PRESERVED = List.of("%rbx", "%r12", "%r13", "%r14", "%r15");

  private static final String FRAME_BASE = "(%rbp)";

  private final byte[] code;
  private final References references;
  private final List<Step> steps = new ArrayList<>();

  Amd64Listing(byte[] code, int start, int end, References references) {
    this.code = code;
    this.references = references;
    for (int offset = start; offset < end; offset = steps.getLast().end()) {
      steps.add(Amd64Steps.of(new Amd64Instruction(code, offset)));
    }
  }

  @Override
  public List<Step> steps() {
    return steps;
  }

  @Override
  public Linkage linkage() {
    int[] prologues =
        steps.stream()
            .filter(step -> step.control() == Control.LINKS)
            .mapToInt(this::pushedAfter)
            .distinct()
            .toArray();
    if (prologues.length != 1) {
      throw new UnmappableException("unknown prologue");
    }
    int saved = prologues[0];
    Set<Integer> words =
        IntStream.range(-Integer.bitCount(saved), 2).boxed().collect(Collectors.toSet());
    return new Linkage(PRESERVED.size(), saved, words, 0, saved, PRESERVED.size());
  }

  /** Returns the registers that a prologue pushes, highest first, once it has linked the frame. */
  private int pushedAfter(Step link) {
    int saved = 0;
    for (Amd64Instruction push = new Amd64Instruction(code, link.end());
        push.isIn(0x50, 0x57) && Amd64Steps.bit(push.reg) != 0;
        push = new Amd64Instruction(code, push.end)) {
      if (saved != 0 && Amd64Steps.bit(push.reg) >= Integer.lowestOneBit(saved)) {
        throw new UnmappableException("unknown prologue");
      }
      saved |= Amd64Steps.bit(push.reg);
    }
    return saved;
  }

  @Override
  public boolean hasLocalTarget(Step step) {
    return references.in(step.start(), step.end()) == null;
  }

  @Override
  public List<Integer> targets(Step jump) {
    return references.targets(jump);
  }

  @Override
  public boolean namesMemory(Marked mark) {
    return !mark.subject().startsWith("%");
  }

  @Override
  public int register(Marked mark) {
    return PRESERVED.contains(mark.subject()) ? 1 << PRESERVED.indexOf(mark.subject()) : 0;
  }

  @Override
  public int displacement(Marked mark) {
    String operand = mark.subject();
    if (operand.equals(FRAME_BASE) || !operand.endsWith(FRAME_BASE)) {
      throw new UnmappableException("an object's address is unknown");
    }
    return Integer.parseInt(operand, 0, operand.length() - FRAME_BASE.length(), 10);
  }

  @Override
  public boolean hidesReads(Frame frame) {
    return false;
  }
}
