package lathe.go.asm;

import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Symbol;

/** Encodes adapters for amd64. */
final class Amd64Adapters implements AdapterWriter {
  private final ElfObject object = new ElfObject(Machine.AMD64);
  private final PcTables tables = new PcTables(object);

  @Override
  public Convention convention() {
    return Convention.AMD64;
  }

  @Override
  public void callAssembly(String function, CallLayout layout, Abi abi) {
    Symbol entry = object.symbol(function);
    if (layout.frameSize > StackChecks.UNCHECKED_BYTES) {
      Symbol body = object.local(function + ".body");
      StackChecks.guard(body, layout.frameSize, layout.stackWords, object)
          .define(entry, scope(function), object, tables);
      entry = body;
    }
    new CallIntoAssembly(layout)
        .generate(abi, object.symbol(abi.entry(function)))
        .define(entry, scope(function), object, tables);
  }

  @Override
  public void offerToAssembly(String function, CallLayout layout) {
    Symbol entry = object.symbol(Abi.ABI0.entry(function));
    entry.binding = Elf.STB_WEAK;
    new CallFromAssembly(layout)
        .generate(object.symbol(function))
        .define(entry, scope(function), object, tables);
  }

  @Override
  public byte[] finish() {
    return object.write();
  }

  private static Scope scope(String function) {
    return new Scope(function, FILE, 1, true);
  }
}
