package lathe.driver.profile;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import lathe.driver.host.Refusal;
import lathe.ir.Scope;
import lathe.opt.Profile;

/**
 * Reads a CPU profile in pprof's format, whether gc or Lathe compiled the program that wrote it.
 */
final class Pprof {
  // The numbers of the fields in profile.proto.
  private static final int SAMPLE_TYPE = 1;
  private static final int SAMPLE = 2;
  private static final int LOCATION = 4;
  private static final int FUNCTION = 5;
  private static final int STRING = 6;
  private static final int PERIOD = 12;
  private static final int TYPE_NAME = 1;
  private static final int TYPE_UNIT = 2;
  private static final int SAMPLE_LOCATION = 1;
  private static final int SAMPLE_VALUE = 2;
  private static final int ID = 1;
  private static final int LOCATION_LINE = 4;
  private static final int LINE_FUNCTION = 1;
  private static final int LINE_NUMBER = 2;
  private static final int FUNCTION_NAME = 2;
  private static final int FUNCTION_FILE = 4;
  private static final int FUNCTION_START = 5;

  private static final long USUAL_PERIOD = 10_000_000;

  /** The runtimes differ, so time in one counts for the line that called it. */
  private static final Pattern RUNTIME = Pattern.compile("(runtime\\.|internal/runtime/).*|[^.]*");

  private static final Pattern TYPE_ARGUMENTS = Pattern.compile("\\[.*]");
  private static final Pattern CLOSURE = Pattern.compile(".*(\\.func|\\.|-range)\\d+");
  private static final Pattern VALUE_METHOD =
      Pattern.compile("((?:.*/)?[^./]*)\\.([^./(\\[]+(?:\\[\\.\\.\\.])?)\\.([^./]+)");

  private final ProtoMessage file;
  private final List<String> strings;

  private Pprof(ProtoMessage file) {
    this.file = file;
    strings = file.strings(STRING);
  }

  /** Refuses anything but a CPU profile, or an empty file. */
  static Profile read(Path path, byte[] content) {
    try {
      byte[] plain = content;
      if (content.length > 1 && content[0] == 0x1f && content[1] == (byte) 0x8b) {
        try (var in = new GZIPInputStream(new ByteArrayInputStream(content))) {
          plain = in.readAllBytes();
        }
      }
      return new Pprof(new ProtoMessage(ByteBuffer.wrap(plain))).toProfile(path);
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException _) {
      throw new Refusal(path + ": not a profile in pprof's format");
    }
  }

  private Profile toProfile(Path path) {
    List<ProtoMessage> samples = file.messages(SAMPLE);
    if (samples.isEmpty()) {
      return Profile.NONE;
    }
    List<String> types =
        file.messages(SAMPLE_TYPE).stream()
            .map(type -> text(type, TYPE_NAME) + "/" + text(type, TYPE_UNIT))
            .toList();
    int column = types.indexOf("samples/count");
    long unit = 1;
    if (column < 0) {
      column = types.indexOf("cpu/nanoseconds");
      unit = file.number(PERIOD) > 0 ? file.number(PERIOD) : USUAL_PERIOD;
    }
    if (column < 0) {
      throw new Refusal(path + ": not a CPU profile: it has only " + String.join(", ", types));
    }
    if (file.messages(FUNCTION).stream().allMatch(f -> f.number(FUNCTION_START) == 0)) {
      throw new Refusal(path + ": the profile does not say on which lines functions start");
    }
    Map<Long, List<Profile.Frame>> locations = locations();
    var profile = new Profile();
    for (ProtoMessage sample : samples) {
      var stack = new ArrayList<Profile.Frame>();
      for (long location : sample.numbers(SAMPLE_LOCATION)) {
        stack.addAll(locations.getOrDefault(location, List.of()));
      }
      profile.add(stack, Math.clamp(sample.numbers(SAMPLE_VALUE).get(column) / unit, 0, 1 << 30));
    }
    return profile;
  }

  private Map<Long, List<Profile.Frame>> locations() {
    var functions = new HashMap<Long, Scope>();
    for (ProtoMessage function : file.messages(FUNCTION)) {
      String name = TYPE_ARGUMENTS.matcher(text(function, FUNCTION_NAME)).replaceFirst("[...]");
      if (!RUNTIME.matcher(name).matches()) {
        int start = (int) function.number(FUNCTION_START);
        functions.put(
            function.number(ID), new Scope(name, text(function, FUNCTION_FILE), start, false));
      }
    }
    var locations = new HashMap<Long, List<Profile.Frame>>();
    for (ProtoMessage location : file.messages(LOCATION)) {
      var frames = new ArrayList<Profile.Frame>();
      for (ProtoMessage line : location.messages(LOCATION_LINE)) {
        if (functions.get(line.number(LINE_FUNCTION)) instanceof Scope scope) {
          boolean closure = CLOSURE.matcher(scope.name()).matches();
          int number = (int) line.number(LINE_NUMBER);
          frames.add(new Profile.Frame(scope, number, closure, entriesOf(scope.name())));
        }
      }
      locations.put(location.number(ID), frames);
    }
    return locations;
  }

  /** Profiles leave out the wrappers through which interfaces and method values reach a method. */
  static List<String> entriesOf(String name) {
    Matcher method = VALUE_METHOD.matcher(name);
    return method.matches()
        ? List.of(name, method.replaceFirst("$1.(*$2).$3"), name + "-fm")
        : List.of(name, name + "-fm");
  }

  private String text(ProtoMessage message, int field) {
    return strings.get((int) message.number(field));
  }
}
