package lathe.link.dwarf;

/** The encodings of attribute values (DWARF 5, section 7.5.6). */
final class Forms {
  static final int ADDR = 0x01;
  static final int STRING = 0x08;
  static final int STRP = 0x0e;
  static final int REF_ADDR = 0x10;
  static final int EXPRLOC = 0x18;
  static final int LINE_STRP = 0x1f;
  static final int IMPLICIT_CONST = 0x21;
  static final int RNGLISTX = 0x23;

  private Forms() {}

  /** Reads a value as a number, an index or an offset. Blocks and inline strings give zero. */
  static long read(Reader in, int form) {
    return switch (form) {
      case 0x19 -> 1; // flag_present
      case 0x0b, 0x0c, 0x11, 0x25, 0x29 -> in.fixed(1); // data1, flag, ref1, strx1, addrx1
      case 0x05, 0x12, 0x26, 0x2a -> in.fixed(2); // data2, ref2, strx2, addrx2
      case 0x27, 0x2b -> in.fixed(3); // strx3, addrx3
      case 0x06, 0x13, 0x28, 0x2c -> in.fixed(4); // data4, ref4, strx4, addrx4
      case ADDR, 0x07, 0x14, 0x20 -> in.fixed(8); // data8, ref8, ref_sig8
      case 0x0d -> in.signed(); // sdata
      case 0x0f, 0x15, 0x1a, 0x1b, 0x22, RNGLISTX -> in.unsigned(); // udata, ref_udata, strx, ...
      case STRP, LINE_STRP, REF_ADDR, 0x17 -> in.offset(); // sec_offset
      case 0x0a -> skip(in, in.fixed(1)); // block1
      case 0x03 -> skip(in, in.fixed(2)); // block2
      case 0x04 -> skip(in, in.fixed(4)); // block4
      case 0x09, EXPRLOC -> skip(in, in.unsigned()); // block
      case 0x1e -> skip(in, 16); // data16
      case STRING -> {
        in.string();
        yield 0;
      }
      default -> throw new IllegalArgumentException("unknown DWARF form " + form);
    };
  }

  private static long skip(Reader in, long count) {
    in.skip(count);
    return 0;
  }
}
