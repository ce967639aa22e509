package lathe.link.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The form of some entries of .debug_info (DWARF 5, section 7.5.3). */
record Abbreviation(int tag, boolean hasChildren, List<Attribute> attributes) {
  record Attribute(int name, int form, long constant) {
    /** Reads its value as {@link Forms#read} does. */
    long read(Reader in) {
      return form == Forms.IMPLICIT_CONST ? constant : Forms.read(in, form);
    }
  }

  /** Reads the abbreviations of a unit, by their codes. */
  static Map<Long, Abbreviation> readTable(Reader list) {
    Map<Long, Abbreviation> table = new HashMap<>();
    for (long code = list.unsigned(); code != 0; code = list.unsigned()) {
      Abbreviation next =
          new Abbreviation((int) list.unsigned(), list.u8() != 0, new ArrayList<>());
      for (int name = (int) list.unsigned(); name != 0; name = (int) list.unsigned()) {
        int form = (int) list.unsigned();
        long constant = form == Forms.IMPLICIT_CONST ? list.signed() : 0;
        next.attributes().add(new Attribute(name, form, constant));
      }
      list.skip(1);
      table.put(code, next);
    }
    return table;
  }
}
