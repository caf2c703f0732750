package dev.tdb.analysis.internal.unwind;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.FrameRule;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Unwinding;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.List;

/** A walk outwards over the frames of a thread that stands still. It begins at the innermost. */
public final class Walk {
    private final Rules rules;
    private final GuestProcess process;
    private final CpuState cpu;
    private final GuestMemory memory;
    private final Unwinding unwinding;
    private final DebugView view;
    private final int wordSize;
    private final int stackPointer;
    private final long addressMask;
    private final long[] registers = new long[FrameRule.PC + 1];

    /** A bit for each register that has been read or recovered. Few ever are. */
    private long known = 1L << FrameRule.PC;

    private FrameRule rule;
    private long address;

    /** Where the last register was found in a window. Those further in are behind the walk. */
    private int window;

    private boolean isCalling;

    Walk(Rules rules, GuestThread thread, long pc) {
        this.rules = rules;
        process = thread.process();
        cpu = thread.cpu();
        memory = process.machine().memory();
        Isa isa = process.machine().isa();
        view = isa.debugView();
        unwinding = view.linkage().unwinding();
        wordSize = isa.addressBits() / Byte.SIZE;
        stackPointer = unwinding.stackPointer();
        addressMask = isa.addressMask();
        window = cpu.window();
        address = pc;
        rule = rules.before(process, unwinding, pc);
    }

    /** The frame's instruction: the call that it is in, or else the one that it runs next. */
    public long address() {
        return address;
    }

    /** Whether the frame is the kernel's, between a signal handler and the code that it interrupted. */
    public boolean isSignalFrame() {
        return rule.isSignal();
    }

    /** Goes to the caller, and tells whether one was found. Memory may hold a cycle of signal frames. */
    public boolean next() {
        if (rule.link() == FrameRule.NO_CALLER) {
            return false;
        }
        long before = get(stackPointer);
        recover();
        long link = get(rule.link());
        if (rule.isSignal()) {
            return enter(link, rules.before(process, unwinding, link), false);
        }
        long growth = registers[stackPointer] - before;
        if (!isCalling && growth == 0 && unwinding.returnOf(link) == address) {
            // It has just returned here, so the link register is spent and the frame is the caller's own.
            enter(address, rules.usual(process, unwinding, unwinding.callOf(link), true), true);
            return next();
        }
        boolean goesOut = growth > 0 || (growth == 0 && (!isCalling || unwinding.callOf(link) != address));
        FrameRule outer = goesOut ? rules.after(process, unwinding, link) : null;
        if (outer == null) {
            rule = FrameRule.OUTERMOST;
            return false;
        }
        return enter(outer.isSignal() ? unwinding.returnOf(link) : unwinding.callOf(link), outer, true);
    }

    private boolean enter(long pc, FrameRule its, boolean calling) {
        address = pc;
        rule = its;
        isCalling = calling;
        return true;
    }

    private void recover() {
        long frame = get(rule.base()) + rule.offset() & addressMask;
        List<FrameRule.Save> saves = rule.saves();
        long[] recovered = rules.recovered;
        for (int i = 0; i < saves.size(); i++) {
            FrameRule.Save save = saves.get(i);
            recovered[i] = save.inMemory() ? wordAt(frame + save.where()) : get((int) save.where());
        }
        registers[stackPointer] = frame - unwinding.stackBias();
        for (int i = 0; i < saves.size(); i++) {
            registers[saves.get(i).register()] = recovered[i];
            known |= 1L << saves.get(i).register();
        }
    }

    /** 0 where nothing is mapped. */
    private long wordAt(long at) {
        int position = unwinding.unspilled(cpu, at, window);
        window = position >= 0 ? position : window;
        return position >= 0 ? cpu.getWindowed(position) & addressMask : memory.peekValue(at, wordSize);
    }

    private long get(int register) {
        if ((known >>> register & 1) == 0) {
            registers[register] = view.read(cpu, register);
            known |= 1L << register;
        }
        return registers[register];
    }
}
