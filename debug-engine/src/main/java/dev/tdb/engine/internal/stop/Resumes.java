package dev.tdb.engine.internal.stop;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;

/** Follows gdb's resumes, to tell how far conditions are to be doubted at each. */
final class Resumes {
    /** The transitions that one step may take, with a system call or a signal. */
    private static final int STEP = 3;

    private long time = -1;
    private long pc;
    private long npc;
    private boolean steppingOver;
    private boolean afterDoubt;
    private long doubtedAt = -1;

    /**
     * Notes a resume. After a stop that was reported out of doubt, and the step past it, doubt is only brief: else two
     * conditions in one loop would keep each other in doubt. So it is when gdb has merely stepped off a breakpoint.
     */
    Doubt begin(CpuState thread, long now, boolean stepsOver) {
        boolean steppedOver = steppingOver
                && Math.abs(now - time) <= STEP
                && (afterDoubt || Math.abs(thread.pc() - pc) == Isa.INSTRUCTION_SIZE);
        afterDoubt = now == doubtedAt;
        time = now;
        pc = thread.pc();
        npc = thread.npc();
        steppingOver = stepsOver;
        return afterDoubt || steppedOver ? Doubt.BRIEF : Doubt.LASTING;
    }

    /** Whether an arrival is to be reported out of doubt, which is then noted. */
    boolean reports(Doubt doubt, long address, long now) {
        boolean early = now != time && (now - time <= (doubt == Doubt.NEXT ? 1 : STEP) || address == npc);
        boolean reports = now != doubtedAt && (doubt == Doubt.LASTING || (doubt != Doubt.NONE && early));
        doubtedAt = reports ? now : doubtedAt;
        return reports;
    }
}
