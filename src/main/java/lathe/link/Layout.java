package lathe.link;

/**
 * The linker scripts. The collector scans .data and .bss, and no other section. The two tables of
 * {@link PcTables} follow the code, so that every pc is above its function's entry.
 */
final class Layout {
  /**
   * Takes what starts a segment, the name of the section for constants, the first code, and the end
   * of the constants that no loader changes.
   */
  private static final String SECTIONS =
      """
        .note.go.buildid : { *(.note.go.buildid) }
        .note.gnu.build-id : { *(.note.gnu.build-id) }
        %1$s
        .text : { "runtime.text" = .; %3$s *(.text .text.*) "runtime.etext" = .; }
        %1$s
        %2$s : {
          "runtime.types" = .;
          *(.rodata .rodata.* .data.rel.ro .data.rel.ro.*)
          "runtime.etypes" = .;
          "runtime.efixed" = %4$s;
        }
        .lathe.index : {
          "runtime.functionIndex" = .; *(.lathe.index) "runtime.efunctionIndex" = .;
        }
        .lathe.pctab : { *(.lathe.pctab) }
        .lathe.names : { *(.lathe.names) }
        .got : { *(.got .got.plt) }
        %1$s
        .go.buildinfo : { KEEP(*(.go.buildinfo)) }
        .go.fipsinfo : { *(.go.fipsinfo) }
        .init_array : { KEEP(*(.init_array)) }
        .noptrdata : { *(.noptrdata .noptrdata.*) }
        .lathe.counters : ALIGN(4) {
          "runtime.coverageCounters" = .; *(.lathe.counters) "runtime.ecoverageCounters" = .;
        }
        .data : ALIGN(8) { "runtime.data" = .; *(.data .data.*) . = ALIGN(8); "runtime.edata" = .; }
        .bss : ALIGN(8) { "runtime.bss" = .; *(.bss .bss.*) . = ALIGN(8); "runtime.ebss" = .; }
        .noptrbss (NOLOAD) : { *(.noptrbss .noptrbss.*) }
        /DISCARD/ : { *(.llvm_faultmaps .comment) }
      }
      """;

  private Layout() {}

  /** As with gc, no function starts the code's mapping, whose address profiles also use. */
  static String ofExecutable() {
    return "ENTRY(_start)\nSECTIONS {\n. = 0x400000 + SIZEOF_HEADERS;\n"
        + SECTIONS.formatted(
            ". = ALIGN(CONSTANT(MAXPAGESIZE));", ".rodata", "QUAD(0) *(.text.hot.*)", ".");
  }

  /**
   * Returns the script for an object, whose bounds then survive any further link. Such a link does
   * not sort the tables, so the code must stay in its order.
   */
  static String ofObject(String constants) {
    String fixedEnd = constants.equals(".rodata") ? "." : "\"runtime.types\"";
    return "SECTIONS {\n" + SECTIONS.formatted("", constants, "", fixedEnd);
  }
}
