package dev.tdb.analysis.internal.unwind;

import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.sdt.internal.isa.FrameRule;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Unwinding;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestProcess;
import org.jspecify.annotations.Nullable;

/** Chooses the rule at each instruction, and remembers it for as long as the same code is mapped there. */
final class Rules {
    private static final int SLOTS = 1 << 14;

    /** A rule, and the version of the areas in which it was last seen to hold. */
    private record Known(long pc, boolean isReturn, Area area, FrameRule rule, Object version) {}

    /** Room for the registers that a walk recovers in one step. */
    final long[] recovered = new long[FrameRule.PC + 1];

    private final Symbols symbols;
    private final @Nullable Known[] known = new Known[SLOTS];

    Rules(Symbols symbols) {
        this.symbols = symbols;
    }

    /** The rule for a function that is about to run an instruction, which may be anywhere at all. */
    FrameRule before(GuestProcess process, Unwinding unwinding, long pc) {
        GuestMemory memory = process.machine().memory();
        FrameRule rule = recall(memory, pc, false);
        if (rule == null) {
            rule = unwinding.signalRule(memory, pc);
            rule = rule != null ? rule : unwinding.inEpilogue(memory, pc, usual(process, unwinding, pc, false));
            remember(memory, pc, false, rule);
        }
        return rule;
    }

    /** The rule for the function that a value of a link register leads back to; null if it leads to no code. */
    @Nullable
    FrameRule after(GuestProcess process, Unwinding unwinding, long link) {
        GuestMemory memory = process.machine().memory();
        long call = unwinding.callOf(link);
        FrameRule rule = recall(memory, call, true);
        Area area = rule == null ? memory.areaAt(call) : null;
        if (area != null && call % Isa.INSTRUCTION_SIZE == 0) {
            rule = unwinding.signalRule(memory, unwinding.returnOf(link));
            if (rule == null && (area.rights() & GuestMemory.EXECUTE) == 0) {
                return null;
            }
            rule = rule != null ? rule : usual(process, unwinding, call, true);
            remember(memory, call, true, rule);
        }
        return rule;
    }

    /** The compiler's rule, or else a guess. */
    FrameRule usual(GuestProcess process, Unwinding unwinding, long pc, boolean isCalling) {
        FrameRule rule = symbols.ruleAt(process, pc, unwinding);
        if (rule != null) {
            return rule;
        }
        // A label in assembly need not be where its function starts.
        Symbol holder = symbols.holding(process, pc).orElse(null);
        long function = holder == null || holder.size() == 0 ? 0 : holder.address();
        return unwinding.guessRule(process.machine().memory(), pc, function, isCalling);
    }

    @SuppressWarnings("ReferenceEquality") // An area is replaced when it changes, and comparing its parts is slow.
    private @Nullable FrameRule recall(GuestMemory memory, long pc, boolean isReturn) {
        Known entry = known[slot(pc)];
        if (entry == null || entry.pc() != pc || entry.isReturn() != isReturn) {
            return null;
        } else if (entry.version() != memory.readOnlyVersion()) {
            if (entry.area() != memory.areaAt(pc)) {
                return null;
            }
            remember(memory, pc, isReturn, entry.rule());
        }
        return entry.rule();
    }

    private void remember(GuestMemory memory, long pc, boolean isReturn, FrameRule rule) {
        Area area = memory.areaAt(pc);
        if (area != null && (area.rights() & GuestMemory.WRITE) == 0) {
            known[slot(pc)] = new Known(pc, isReturn, area, rule, memory.readOnlyVersion());
        }
    }

    private static int slot(long pc) {
        return (int) (pc >>> 2 ^ pc >>> 16) & SLOTS - 1;
    }
}
