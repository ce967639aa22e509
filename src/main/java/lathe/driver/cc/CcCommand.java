package lathe.driver.cc;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import lathe.driver.host.Outcome;
import lathe.driver.host.Refusal;
import lathe.driver.step.Toolchain;

/** {@code lathe cc}: compiles and links as GCC's driver does. */
public final class CcCommand {
  private final CcSession session;
  private final CcOptions options;

  private CcCommand(CcSession session) {
    this.session = session;
    options = session.options;
  }

  /** Runs the command, and returns its exit status and its messages. */
  public static Outcome run(List<String> arguments, Toolchain toolchain) throws IOException {
    var options = new CcOptions(arguments);
    if (options.has("-v")) {
      System.err.println("lathe version " + toolchain.installation.version());
    }
    try (var session = new CcSession(options, toolchain)) {
      int status = 0;
      try {
        new CcCommand(session).run();
      } catch (CcSession.Failed _) {
        status = Outcome.REJECTED;
      }
      return new Outcome(
          status, CcMessages.format(session.messages.toString(), options.diagnosticsFormat()));
    }
  }

  private void run() throws IOException {
    if (options.inputs.isEmpty()) {
      if (options.has("-v")) {
        return;
      }
      throw new Refusal("no input files");
    }
    List<List<CcOptions.Input>> units = units();
    boolean links = options.stop == CcOptions.Stop.LINK;
    if (!links && options.has("-o") && units.size() > 1) {
      throw new Refusal("cannot specify '-o' with '-c', '-S' or '-E' with multiple files");
    }
    if (links && options.has("-emit-llvm")) {
      throw new Refusal("-emit-llvm cannot be used when linking");
    }
    var linked = new ArrayList<String>();
    for (List<CcOptions.Input> unit : units) {
      CcOptions.Input first = unit.getFirst();
      if (first.language() == Language.LINKER_INPUT) {
        linked.add(first.word());
        continue;
      }
      String name = first.word().replaceAll(".*/|\\.[^./]*$", "") + suffix();
      Path output = links ? session.scratch(name) : Path.of(options.value("-o").orElse(name));
      first.language().compiler.compile(session, unit, output);
      linked.add(output.toString());
    }
    if (links) {
      new CcLink(session, linked).run();
    }
  }

  /** Groups the inputs by the object that they go into. */
  private List<List<CcOptions.Input>> units() {
    var units = new ArrayList<List<CcOptions.Input>>();
    var shared = new EnumMap<Language, List<CcOptions.Input>>(Language.class);
    for (CcOptions.Input input : options.inputs) {
      if (input.language() == Language.LINKER_INPUT && options.stop != CcOptions.Stop.LINK) {
        continue;
      }
      List<CcOptions.Input> unit =
          input.language().compilesTogether
              ? shared.computeIfAbsent(input.language(), _ -> new ArrayList<>())
              : new ArrayList<>();
      if (unit.isEmpty()) {
        units.add(unit);
      }
      unit.add(input);
    }
    return units;
  }

  private String suffix() {
    boolean assembly = options.stop == CcOptions.Stop.ASSEMBLY;
    return options.has("-emit-llvm") ? (assembly ? ".ll" : ".bc") : (assembly ? ".s" : ".o");
  }
}
