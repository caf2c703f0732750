package dev.tdb.sparc.internal.debug;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.FrameRule;
import dev.tdb.sdt.internal.isa.FrameRule.Save;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.Unwinding;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Windows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks the chain of register windows. Only a function that is not in a call may lack a window of its own. */
final class SparcUnwinding implements Unwinding {
    private static final int SP = Registers.O7 - 1;
    private static final int FP = Registers.I7 - 1;
    private static final int SIZE = Isa.INSTRUCTION_SIZE;
    private static final int FUNCTION_REACH = 4096 * SIZE;
    private static final int RETL = 0x81c3e008;

    private final Model model;
    private final Linkage linkage;
    private final FrameRule leaf;
    private final FrameRule ownWindow;

    SparcUnwinding(Model model, Linkage linkage) {
        this.model = model;
        this.linkage = linkage;
        leaf = new FrameRule(SP, stackBias(), List.of(), Registers.O7, false);
        List<Save> saves = List.of(Save.in(Registers.O7, Registers.I7), saved(FP), saved(Registers.I7));
        ownWindow = new FrameRule(FP, stackBias(), saves, Registers.O7, false);
    }

    @Override
    public int stackPointer() {
        return SP;
    }

    @Override
    public boolean matters(int register) {
        return register == FP || register == Registers.I7;
    }

    @Override
    public long stackBias() {
        return model.stackBias();
    }

    @Override
    public long callOf(long link) {
        return link;
    }

    @Override
    public long returnOf(long link) {
        return model.address(link + 2 * SIZE);
    }

    @Override
    public int guessCalls(CpuState state, GuestMemory memory, long[] calls) {
        int word = model.wordSize();
        int window = state.window() & -Windows.SIZE;
        long stack = model.frameAddress(Windows.stackPointer(state, window));
        long link = model.address(Registers.get(state, Registers.O7));
        int count = 1;
        while (count < calls.length && link != 0) {
            calls[count++] = link;
            long outer = model.frameAddress(savedIn(state, memory, window, stack, FP - Registers.L0, word));
            link = model.address(savedIn(state, memory, window, stack, Registers.I7 - Registers.L0, word));
            if (outer <= stack) {
                break;
            }
            stack = outer;
            window -= Windows.SIZE;
        }
        return count;
    }

    /** A register of a window, or if that has been spilled, of its save area. */
    private static long savedIn(CpuState state, GuestMemory memory, int window, long area, int index, int word) {
        return window >= 0
                ? state.getWindowed(Windows.saved(window, index))
                : memory.peekValue(area + (long) index * word, word);
    }

    @Override
    public int unspilled(CpuState state, long address, int from) {
        for (int window = from & -Windows.SIZE; window >= 0; window -= Windows.SIZE) {
            long offset = address - model.frameAddress(Windows.stackPointer(state, window));
            if (offset >= 0 && offset < (long) Windows.SIZE * model.wordSize()) {
                return Windows.saved(window, (int) offset / model.wordSize());
            }
        }
        return -1;
    }

    @Override
    public @Nullable FrameRule signalRule(GuestMemory memory, long pc) {
        int word = Outlook.wordAt(memory, pc);
        SavedContext context = SavedContext.restoredBy(model, word, Outlook.wordAt(memory, pc + SIZE));
        if (context == null) {
            context = SavedContext.restoredBy(model, Outlook.wordAt(memory, pc - SIZE), word);
        }
        if (context == null) {
            return null;
        }
        List<Save> saves = new ArrayList<>(List.of(Save.at(FrameRule.PC, context.pc())));
        for (int number = 1; number <= Registers.O7; number++) {
            saves.add(Save.at(number, context.registers() + (long) number * model.wordSize()));
        }
        return new FrameRule(SP, stackBias(), saves, FrameRule.PC, true);
    }

    @Override
    public FrameRule inEpilogue(GuestMemory memory, long pc, FrameRule usual) {
        return linkage.isPastRules(memory, pc) ? leaf : usual;
    }

    @Override
    public FrameRule guessRule(GuestMemory memory, long pc, long function, boolean isCalling) {
        if (isCalling) {
            return ownWindow;
        }
        if (memory.accessible(pc, SIZE, GuestMemory.EXECUTE) == 0) {
            return leaf;
        } else if (usesWindow(memory, pc, SIZE)
                || usesWindow(memory, (isDelaySlot(memory, pc) ? pc - SIZE : pc) - SIZE, -SIZE)) {
            return ownWindow;
        }
        CpuState state = new CpuState();
        state.setLocation(pc, isDelaySlot(memory, pc) ? pc : pc + SIZE);
        Outlook outlook = Outlook.from(state, memory);
        return outlook == Outlook.OWN_WINDOW || (outlook == Outlook.UNCLEAR && hasSaved(memory, pc, function))
                ? ownWindow
                : leaf;
    }

    /** Whether straight code from an address, in one direction, loads or stores through a local or an in. */
    private static boolean usesWindow(GuestMemory memory, long from, int step) {
        for (long at = from; Math.abs(at - from) < FUNCTION_REACH; at += step) {
            int word = Outlook.wordAt(memory, at);
            Opcode opcode = Opcode.of(word);
            if (opcode == null
                    || opcode == Opcode.SAVE
                    || opcode == Opcode.RESTORE
                    || opcode.unit() == Unit.CONTROL
                    || isDelaySlot(memory, at)) {
                break;
            } else if (opcode.unit() == Unit.MEMORY && Argument.R1.register(word) >= Registers.L0) {
                return true;
            }
        }
        return false;
    }

    /** Whether the nearest instruction before an address that only one kind of function has is one of a window's. */
    private static boolean hasSaved(GuestMemory memory, long pc, long function) {
        for (long at = pc - SIZE; at >= Math.max(function, pc - FUNCTION_REACH); at -= SIZE) {
            int word = Outlook.wordAt(memory, at);
            Opcode opcode = Opcode.of(word);
            if (opcode == Opcode.SAVE || opcode == Opcode.RESTORE || opcode == Opcode.RETURN) {
                return true;
            } else if (word == RETL) {
                break;
            }
        }
        return false;
    }

    private static boolean isDelaySlot(GuestMemory memory, long pc) {
        Opcode before = Opcode.of(Outlook.wordAt(memory, pc - SIZE));
        return before != null
                && before.unit() == Unit.CONTROL
                && before != Opcode.TCC
                && Opcode.of(Outlook.wordAt(memory, pc)) != Opcode.SAVE;
    }

    private Save saved(int register) {
        return Save.at(register, (long) (register - Registers.L0) * model.wordSize());
    }
}
