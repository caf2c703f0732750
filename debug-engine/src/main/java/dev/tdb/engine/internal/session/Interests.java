package dev.tdb.engine.internal.session;

import dev.tdb.sdt.internal.system.RunRequest;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/**
 * What a debugger wants to hear of. The rest never halts a resume.
 *
 * @param signals the signals to halt for
 * @param calls the system calls to halt for, by the guest's numbers
 * @param reports the optional events to halt for
 * @param console takes what {@code dprintf} prints, on the thread that runs the guest
 */
public record Interests(
        IntPredicate signals, IntPredicate calls, Set<RunRequest.Report> reports, Consumer<byte[]> console) {
    /** Those of a debugger that has asked for nothing yet: every signal. */
    public static Interests initial(Consumer<byte[]> console) {
        return new Interests(RunRequest.ALL, RunRequest.NONE, Set.of(), console);
    }

    public Interests withSignals(IntPredicate value) {
        return new Interests(value, calls, reports, console);
    }

    public Interests withCalls(IntPredicate value) {
        return new Interests(signals, value, reports, console);
    }

    public Interests withReports(Set<RunRequest.Report> value) {
        return new Interests(signals, calls, Set.copyOf(value), console);
    }
}
