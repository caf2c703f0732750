package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.Breakpoints;

/** gdb withdraws the breakpoint that a thread stands at, steps, and puts it back. That should compile nothing. */
final class StepOvers {
    private StepOvers() {}

    /** Looks at a resume from {@code pc}, and returns whether it may be such a step. */
    static boolean resuming(Breakpoints breakpoints, long pc) {
        boolean withdrawn = breakpoints.isWithdrawn(pc);
        if (withdrawn && !breakpoints.added().isEmpty()) {
            breakpoints.keepCompiled(pc);
        }
        return withdrawn;
    }
}
