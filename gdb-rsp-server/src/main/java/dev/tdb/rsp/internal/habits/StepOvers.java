package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Interests;
import dev.tdb.engine.internal.stop.Breakpoints;
import java.util.stream.IntStream;

/** gdb withdraws the breakpoint that a thread stands at, steps, and puts it back. That should compile nothing. */
final class StepOvers {
    /** gdb's numbers for signals fit in a byte. */
    private static final int SIGNALS = 256;

    private StepOvers() {}

    /** Looks at a resume from {@code pc}, and returns whether it may be such a step. */
    static boolean resuming(Breakpoints breakpoints, long pc) {
        boolean withdrawn = breakpoints.isWithdrawn(pc);
        if (withdrawn && !breakpoints.added().isEmpty()) {
            breakpoints.keepCompiled(pc);
        }
        return withdrawn;
    }

    /** For such a step gdb also asks to hear of every signal, even those that it otherwise passes. */
    static boolean isAnnounced(Interests interests) {
        return IntStream.range(1, SIGNALS).allMatch(interests.signals());
    }
}
