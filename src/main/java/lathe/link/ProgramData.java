package lathe.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lathe.link.elf.Bytes;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;

/** Makes the object with what only the whole program knows; runtime/linked.go declares it. */
final class ProgramData {
  private static final String VERSION = "runtime.buildVersion";
  private static final String MODULES = "runtime.modinfo";

  /** The string variables that the linker defines. It sets any other when the program starts. */
  static final List<String> OWN_STRINGS =
      List.of(VERSION, MODULES, "runtime.defaultGOROOT", "runtime.godebugDefault");

  private static final int WORD = 8;
  private static final int GO_BUILD_ID_NOTE = 4;
  private static final int BUILD_INFO_INLINE_STRINGS = 2;

  private final LinkRequest request;
  private final ElfObject object;
  private final Section textSection;
  private final Section dataSection;
  private final Bytes text = new Bytes();
  private final Bytes data = new Bytes();

  private ProgramData(LinkRequest request, Machine machine) {
    this.request = request;
    object = new ElfObject(machine);
    textSection = object.addSection(".rodata", Elf.SHT_PROGBITS, Elf.SHF_ALLOC, 1);
    dataSection =
        object.addSection(".noptrdata", Elf.SHT_PROGBITS, Elf.SHF_ALLOC | Elf.SHF_WRITE, WORD);
  }

  static byte[] objectFor(LinkRequest request, Machine machine, boolean library)
      throws LinkException {
    ProgramData program = new ProgramData(request, machine);
    program.addInitializers(InitializationOrder.of(request.packages()));
    program.addStrings();
    program.addBuildInfo();
    FipsChecksum.addRecord(program.object);
    if (library) {
      program.addConstructor();
    }
    if (!request.buildId().isEmpty()) {
      program.addBuildId();
    }
    program.textSection.data = program.text.toArray();
    program.dataSection.data = program.data.toArray();
    return program.object.write();
  }

  private void addInitializers(InitializationOrder order) {
    int start = data.size();
    for (List<LinkedPackage> phase : List.of(order.runtime(), order.program())) {
      for (LinkedPackage initialized : phase) {
        string(initialized.symbolPrefix().getBytes(UTF_8));
        pointer(object.symbol(initialized.initializer()), 0);
      }
    }
    defineSlice("runtime.linkedInits", start, order.runtime().size() + order.program().size());
    define("runtime.linkedRuntimeInits", 1);
    data.u64(order.runtime().size());
  }

  private void addConstructor() {
    Section constructors =
        object.addSection(".init_array", Elf.SHT_INIT_ARRAY, Elf.SHF_ALLOC | Elf.SHF_WRITE, WORD);
    constructors.data = new byte[WORD];
    constructors.relocate(0, object.machine.address, object.symbol("runtime.startLibrary"), 0);
    // A library's main function is never called, so it need not have one.
    Symbol main = object.symbol("main.main");
    main.define(Elf.STT_OBJECT, textSection, 0, 0);
    main.binding = Elf.STB_WEAK;
  }

  private void addStrings() {
    for (String name : OWN_STRINGS) {
      define(name, 2);
      string(valueOf(name));
    }
    Map<String, String> others = new TreeMap<>(request.strings());
    OWN_STRINGS.forEach(others::remove);
    int start = data.size();
    for (String name : others.keySet()) {
      // Setting a variable that does not exist is no error: its address is then nil.
      Symbol variable = object.symbol(name);
      variable.binding = Elf.STB_WEAK;
      variable.visibility = Elf.STV_HIDDEN;
      pointer(variable, 0);
      string(valueOf(name));
    }
    defineSlice("runtime.linkedStrings", start, others.size());
  }

  /** Writes the section that package debug/buildinfo reads. */
  private void addBuildInfo() {
    Bytes info = new Bytes();
    info.u8(0xff);
    info.append(" Go buildinf:".getBytes(UTF_8));
    info.u8(WORD);
    info.u8(BUILD_INFO_INLINE_STRINGS);
    info.align(32);
    for (String name : List.of(VERSION, MODULES)) {
      byte[] value = valueOf(name);
      info.varint(value.length);
      info.append(value);
    }
    info.align(16);
    object.addSection(".go.buildinfo", Elf.SHT_PROGBITS, Elf.SHF_ALLOC | Elf.SHF_WRITE, 16).data =
        info.toArray();
  }

  private void addBuildId() {
    byte[] owner = {'G', 'o', 0, 0};
    byte[] id = request.buildId().getBytes(UTF_8);
    Bytes note = new Bytes();
    note.u32(owner.length);
    note.u32(id.length);
    note.u32(GO_BUILD_ID_NOTE);
    note.append(owner);
    note.append(id);
    note.align(4);
    object.addSection(".note.go.buildid", Elf.SHT_NOTE, Elf.SHF_ALLOC, 4).data = note.toArray();
  }

  private byte[] valueOf(String name) {
    return request.strings().getOrDefault(name, "").getBytes(ISO_8859_1);
  }

  private void define(String name, int words) {
    object.symbol(name).define(Elf.STT_OBJECT, dataSection, data.size(), (long) words * WORD);
  }

  private void defineSlice(String name, int elementsOffset, int length) {
    define(name, 3);
    pointer(object.startOf(dataSection), elementsOffset);
    data.u64(length);
    data.u64(length);
  }

  private void string(byte[] value) {
    pointer(object.startOf(textSection), text.size());
    data.u64(value.length);
    text.append(value);
  }

  private void pointer(Symbol target, long offset) {
    dataSection.relocate(data.size(), object.machine.address, target, offset);
    data.u64(0);
  }
}
