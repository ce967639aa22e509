package lathe.opt;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Value;

/** The symbols that a definition mentions, in the order of their first mention. */
final class References {
  private References() {}

  static Set<String> of(Function function) {
    Set<String> symbols = new LinkedHashSet<>();
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        for (Value operand : instruction.operands) {
          if (operand instanceof Constant.Address address) {
            symbols.add(address.symbol());
          }
        }
      }
    }
    return symbols;
  }

  static Set<String> of(List<? extends Global.Field> fields) {
    Set<String> symbols = new LinkedHashSet<>();
    for (Global.Field field : fields) {
      if (field instanceof Global.Field.Cell(_, Constant.Address address)) {
        symbols.add(address.symbol());
      } else if (field instanceof Global.Field.Relative relative) {
        symbols.add(relative.target().symbol());
      }
    }
    return symbols;
  }
}
