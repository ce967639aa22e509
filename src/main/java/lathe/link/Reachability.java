package lathe.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import lathe.link.elf.ElfView;

/**
 * Finds the entries of {@link LateBinding} tables that nothing can ask for, and cancels their
 * references, so that lld drops what only they would keep.
 *
 * <p>It follows relocations as lld will. lld cannot do this itself, as an entry needs two things at
 * once: its table and a demand for its key.
 */
final class Reachability {
  private static final class Input {
    final Path path;
    final byte[] bytes;
    final ElfView elf;
    final boolean[] liveSections;
    final boolean[] followedSymbols;
    boolean changed;

    Input(Path path) throws IOException {
      this.path = path;
      bytes = Files.readAllBytes(path);
      elf = new ElfView(bytes);
      liveSections = new boolean[elf.sectionCount];
      followedSymbols = new boolean[elf.symbolCount];
    }
  }

  private record Place(Input input, int section) {}

  /** A reference that is followed only on demand. */
  private static final class Offer {
    final Input input;
    final int relocation;
    boolean taken;

    Offer(Input input, int relocation) {
      this.input = input;
      this.relocation = relocation;
    }
  }

  private final LateBinding binding;
  private final Map<String, Place> definitions = new HashMap<>();
  private final Deque<Place> pending = new ArrayDeque<>();
  private final Set<String> demands = new HashSet<>();
  private final Map<String, List<Offer>> waiting = new HashMap<>();

  private Reachability(LateBinding binding) {
    this.binding = binding;
  }

  /**
   * Returns the objects to link in place of the given ones, with changed copies in the folder. The
   * first object is reachable as a whole, as are the root symbols.
   */
  static List<Path> prune(List<Path> objects, List<String> roots, LateBinding binding, Path folder)
      throws IOException {
    var walk = new Reachability(binding);
    var inputs = new ArrayList<Input>();
    for (Path object : objects) {
      inputs.add(new Input(object));
      walk.add(inputs.getLast(), inputs.size() == 1);
    }
    roots.forEach(root -> walk.reach(new String(root.getBytes(UTF_8), ISO_8859_1)));
    while (!walk.pending.isEmpty()) {
      walk.scan(walk.pending.pop());
    }
    walk.cancelWaiting();
    var pruned = new ArrayList<Path>();
    for (Input input : inputs) {
      Path copy = folder.resolve(pruned.size() + "-" + input.path.getFileName());
      pruned.add(input.changed ? Files.write(copy, input.bytes) : input.path);
    }
    return pruned;
  }

  private void add(Input input, boolean isRoot) {
    ElfView elf = input.elf;
    for (int symbol = elf.firstGlobal; symbol < elf.symbolCount; symbol++) {
      int section = elf.sectionOf(symbol);
      if (section != 0 && elf.isWeak(symbol)) {
        definitions.putIfAbsent(elf.symbolName(symbol), new Place(input, section));
      } else if (section != 0) {
        definitions.put(elf.symbolName(symbol), new Place(input, section));
      }
    }
    for (int section = 1; section < elf.sectionCount; section++) {
      if (isRoot || elf.isRetained(section)) {
        reach(input, section);
      }
    }
  }

  private void reach(String symbol) {
    Place place = definitions.get(symbol);
    if (place != null) {
      reach(place.input, place.section);
    }
  }

  private void reach(Input input, int section) {
    if (section != 0 && !input.liveSections[section]) {
      input.liveSections[section] = true;
      pending.push(new Place(input, section));
    }
  }

  private void follow(Input input, int relocation) {
    int symbol = input.elf.symbolOf(relocation);
    if (input.followedSymbols[symbol]) {
      return;
    }
    input.followedSymbols[symbol] = true;
    if (symbol < input.elf.firstGlobal) {
      reach(input, input.elf.sectionOf(symbol));
    } else {
      reach(input.elf.symbolName(symbol));
    }
  }

  private void scan(Place place) {
    ElfView elf = place.input.elf;
    for (int next = elf.firstDependent(place.section); next != 0; next = elf.nextDependent(next)) {
      reach(place.input, next);
    }
    Map<Integer, List<String>> offers = read(place);
    int relocation = elf.firstRelocation(place.section);
    for (int left = elf.relocationCount(place.section); left > 0; left--) {
      List<String> keys = offers.isEmpty() ? null : offers.get(elf.offsetOf(relocation));
      if (keys == null || !Collections.disjoint(demands, keys)) {
        follow(place.input, relocation);
      } else {
        var offer = new Offer(place.input, relocation);
        for (String key : keys) {
          waiting.computeIfAbsent(key, _ -> new ArrayList<>()).add(offer);
        }
      }
      relocation = ElfView.nextRelocation(relocation);
    }
  }

  /** Meets the demands of a section if it is a table, and returns its offers. */
  private Map<Integer, List<String>> read(Place place) {
    ElfView elf = place.input.elf;
    String name = elf.isData(place.section) ? elf.sectionName(place.section) : "";
    if (!binding.sections().contains(name)) {
      return Map.of();
    }
    SortedMap<Integer, String> distances = new TreeMap<>();
    int relocation = elf.firstRelocation(place.section);
    for (int left = elf.relocationCount(place.section); left > 0; left--) {
      if (elf.typeOf(relocation) != elf.machine.address) {
        distances.put(elf.offsetOf(relocation), elf.symbolName(elf.symbolOf(relocation)));
      }
      relocation = ElfView.nextRelocation(relocation);
    }
    LateBinding.Table table = binding.read(name, elf.content(place.section), distances);
    for (String key : table.demands()) {
      if (demands.add(key) && waiting.remove(key) instanceof List<Offer> offers) {
        for (Offer offer : offers) {
          offer.taken = true;
          follow(offer.input, offer.relocation);
        }
      }
    }
    return table.offers();
  }

  private void cancelWaiting() {
    for (List<Offer> offers : waiting.values()) {
      for (Offer offer : offers) {
        if (!offer.taken) {
          offer.input.elf.cancel(offer.relocation);
          offer.input.changed = true;
        }
      }
    }
  }
}
