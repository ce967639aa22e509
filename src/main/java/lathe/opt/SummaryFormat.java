package lathe.opt;

import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import org.jspecify.annotations.Nullable;

/** The encoding of a {@link Summary}. A function's ends with its body, which is read on demand. */
final class SummaryFormat {
  private enum Kind {
    FUNCTION,
    CONSTANT,
    VARIABLE
  }

  private enum EffectTag {
    SUFFERS,
    STORES,
    RETURNS
  }

  private SummaryFormat() {}

  static byte[] write(Callee callee, @Nullable Template template) {
    Encoder out = new Encoder();
    out.choice(Kind.FUNCTION);
    out.signature(callee.signature);
    out.flag(callee.mayRecover);
    out.flag(callee.neverReturns);
    out.flag(callee.leaks != null);
    if (callee.leaks != null) {
      out.list(callee.leaks.effects(), effect -> write(out, effect));
    }
    out.flag(template != null);
    if (template != null) {
      out.unsigned(template.cost());
      out.list(template.traits(), out::choice);
      out.unsigned(template.freshResults());
      out.unsigned(template.dispatchers());
      BodyWriter.write(out, template.body().get());
    }
    return out.bytes();
  }

  /** Returns null for the summary of a global. */
  static @Nullable Callee readCallee(Summary summary) {
    Decoder in = new Decoder(summary.bytes());
    if (Kind.values()[in.count()] != Kind.FUNCTION) {
      return null;
    }
    Callee callee = new Callee(summary.symbol(), in.signature());
    callee.mayRecover = in.flag();
    callee.neverReturns = in.flag();
    if (in.flag()) {
      callee.leaks = new Leaks(new LinkedHashSet<>(in.list(() -> readEffect(in))));
    }
    if (in.flag()) {
      int cost = in.count();
      Set<Template.Trait> traits = EnumSet.noneOf(Template.Trait.class);
      traits.addAll(in.list(() -> Template.Trait.values()[in.count()]));
      callee.template =
          new Template(new BodyReader(in, callee), cost, traits, in.unsigned(), in.unsigned());
    }
    return callee;
  }

  static byte[] write(Global global, List<Global.Field.Cell> cells) {
    Encoder out = new Encoder();
    out.choice(global.readOnly ? Kind.CONSTANT : Kind.VARIABLE);
    out.unsigned(global.layout.size());
    out.list(
        cells,
        cell -> {
          out.unsigned(cell.offset());
          out.constant(cell.value());
        });
    return out.bytes();
  }

  /** Returns null unless the summary is of a read-only global. */
  static @Nullable Global readGlobal(Summary summary) {
    Decoder in = new Decoder(summary.bytes());
    if (Kind.values()[in.count()] != Kind.CONSTANT) {
      return null;
    }
    Global global =
        new Global(summary.symbol(), Linkage.EXPORTED, Layout.plain(in.unsigned(), 1), true);
    global.fields.addAll(
        in.list(() -> new Global.Field.Cell(in.unsigned(), in.constant(in.count()))));
    return global;
  }

  private static void write(Encoder out, Leaks.Effect effect) {
    switch (effect) {
      case Leaks.Suffers(Leaks.Path objects, Leaks.Fate fate) -> {
        out.choice(EffectTag.SUFFERS);
        write(out, objects);
        out.choice(fate);
      }
      case Leaks.Stores(Leaks.Path value, Leaks.Path target) -> {
        out.choice(EffectTag.STORES);
        write(out, value);
        write(out, target);
      }
      case Leaks.Returns(Leaks.Path value, int result) -> {
        out.choice(EffectTag.RETURNS);
        write(out, value);
        out.unsigned(result);
      }
    }
  }

  private static Leaks.Effect readEffect(Decoder in) {
    return switch (EffectTag.values()[in.count()]) {
      case SUFFERS -> new Leaks.Suffers(readPath(in), Leaks.Fate.values()[in.count()]);
      case STORES -> new Leaks.Stores(readPath(in), readPath(in));
      case RETURNS -> new Leaks.Returns(readPath(in), in.count());
    };
  }

  private static void write(Encoder out, Leaks.Path path) {
    out.signed(path.argument());
    out.signed(path.field());
    out.unsigned(path.depth());
  }

  private static Leaks.Path readPath(Decoder in) {
    return new Leaks.Path((int) in.signed(), in.signed(), in.count());
  }
}
