package dev.tdb.engine.internal.session;

import dev.tdb.sdt.internal.system.RunRequest;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * What a debugger wants to hear of. The rest never halts a resume.
 *
 * @param signals the signals to halt for
 * @param calls the system calls to halt for, by the guest's numbers
 * @param reports the optional events to halt for
 */
public record Interests(IntPredicate signals, IntPredicate calls, Set<RunRequest.Report> reports) {
    /** What gdb expects before it has asked for anything. */
    public static final Interests SIGNALS = new Interests(RunRequest.ALL, RunRequest.NONE, Set.of());

    public Interests withSignals(IntPredicate value) {
        return new Interests(value, calls, reports);
    }

    public Interests withCalls(IntPredicate value) {
        return new Interests(signals, value, reports);
    }

    public Interests withReports(Set<RunRequest.Report> value) {
        return new Interests(signals, calls, Set.copyOf(value));
    }
}
