package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * A breakpoint of gdb's own may hide under a conditional one, since gdb does not send one at an address that has a
 * breakpoint already. So the conditions of an address space are doubted at a resume: the next arrival is reported
 * whatever they say, after which gdb sends the breakpoint again as it should be.
 */
final class Doubts {
    /** The transitions that one step may take, with a system call or a signal. */
    private static final int STEP = 3;

    private enum Doubt {
        NONE,
        /** gdb has just stepped off it. Only the next instruction counts, or a tight loop would stop at each lap. */
        NEXT,
        /** Only a single step may end here, so only an arrival just after the resume counts. */
        BRIEF,
        /** The end of a step over a call or a prologue may be here too. */
        LASTING
    }

    private final Breakpoints breakpoints;

    /** By address, for each breakpoint that a thread may pass without gdb hearing of it. */
    private final Map<Long, Doubt> doubts = new HashMap<>();

    // The last resume.
    private long time = -1;
    private long pc;
    private long npc;
    private boolean steppingOver;
    private boolean afterDoubt;

    private long doubtedAt = -1;

    Doubts(Breakpoints breakpoints) {
        this.breakpoints = breakpoints;
    }

    /** Looks at a resume of a thread, before the breakpoints are armed for it. */
    void resuming(CpuState thread, long now, Direction direction, boolean stepsOver) {
        Set<Long> changed = breakpoints.changed();
        Doubt usual = usual(thread, now, direction);
        for (Map.Entry<Long, Doubt> entry : doubts.entrySet()) {
            if (entry.getValue() != Doubt.LASTING && !changed.contains(entry.getKey())) {
                entry.setValue(await(entry.getKey(), usual));
            }
        }
        // gdb sends the user's breakpoints first and those of its single step after, so a new one may hide one too.
        for (long address : changed) {
            if (breakpoints.filters(address)) {
                Doubt forwards = steppingOver && address == pc && now >= time ? Doubt.NEXT : Doubt.LASTING;
                doubts.put(address, await(address, direction == Direction.FORWARDS ? forwards : Doubt.NONE));
            } else {
                doubts.remove(address);
            }
        }
        afterDoubt = now == doubtedAt;
        // A replay comes to that time again, and a step may then end there.
        doubtedAt = afterDoubt ? doubtedAt : -1;
        time = now;
        pc = thread.pc();
        npc = thread.npc();
        steppingOver = stepsOver;
    }

    /**
     * After a stop that was reported out of doubt, and the step past it, doubt is only brief: else two conditions in
     * one loop would keep each other in doubt. So it is when gdb has merely stepped off a breakpoint.
     */
    private Doubt usual(CpuState thread, long now, Direction direction) {
        boolean steppedOver = steppingOver
                && Math.abs(now - time) <= STEP
                && (afterDoubt || Math.abs(thread.pc() - pc) == Isa.INSTRUCTION_SIZE);
        if (now != doubtedAt && !steppedOver) {
            return Doubt.LASTING;
        }
        // Going backwards gdb has real single steps.
        return direction == Direction.FORWARDS ? Doubt.BRIEF : Doubt.NONE;
    }

    private Doubt await(long address, Doubt doubt) {
        breakpoints.await(address, doubt == Doubt.NONE ? null : now -> arrived(address, doubt, now));
        return doubt;
    }

    /** Ends a doubt, and returns whether the arrival is to be reported for it. */
    private boolean arrived(long address, Doubt doubt, long now) {
        doubts.put(address, Doubt.NONE);
        boolean early = now != time && (now - time <= (doubt == Doubt.NEXT ? 1 : STEP) || address == npc);
        boolean reports = now != doubtedAt && (doubt == Doubt.LASTING || early);
        doubtedAt = reports ? now : doubtedAt;
        return reports;
    }
}
