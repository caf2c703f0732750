package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.memory.Stretch;
import org.jspecify.annotations.Nullable;

/** One place where compiled code hands over to the dispatcher. */
public final class Departure {
    /** Why. With any reason but an edge, the fragment at the target is interpreted. */
    public enum Reason {
        /** Control goes where the region does not, or the deadline has passed. */
        EDGE,
        /** A trap is patched over the instruction, or a loop's guard failed. */
        INTERPRET,
        /** The instruction's own ops are left to the interpreter; its productions and probes have run. */
        RETRY,
        /** A production trapped. */
        TRAP;

        public boolean isRetry() {
            return this == RETRY;
        }
    }

    /** What compiling again would do about it. */
    enum Remedy {
        NONE,
        GROW,
        MEND_ACCESS
    }

    final Exit exit;
    final Remedy remedy;
    final @Nullable Guard guard;
    private final Reason reason;

    /** That of the store which was declined, if it has one. */
    @Nullable
    Stretch stretch;

    @Nullable
    Region region;
    /** The instruction count at the last use. */
    long lastCount;
    /** The arena's count of openings then. */
    long lastOpenings;
    /** How many uses came close on the one before, with no page opened between. */
    int strikes;

    Departure(Exit exit, Reason reason, Remedy remedy, @Nullable Guard guard) {
        this.exit = exit;
        this.reason = reason;
        this.remedy = remedy;
        this.guard = guard;
    }

    public Reason reason() {
        return reason;
    }
}
