package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.SystemCall;
import org.jspecify.annotations.Nullable;

/** The thread that uses a file, in the system call by which it does so. */
public interface Caller extends SystemCall {
    /** The deadline of a wait that has none. */
    long FOREVER = Long.MAX_VALUE;

    int pid();

    int tid();

    ProcessFiles files();

    /** The monotonic clock in nanoseconds, read through the journal. */
    long now();

    /** Whether this attempt has been made before, and a debugger has gone back in time. */
    boolean isReplayed();

    /** Whether this attempt follows a wait whose deadline passed. */
    boolean timedOut();

    /** Wakes every thread that waits for a file. Call it after any change that one of them might wait for. */
    void wakeIo();

    /** Sends a signal, such as SIGPIPE, to the calling thread. */
    void raise(Signal signal);

    /** Whether the calling thread blocks or ignores a signal. */
    boolean isDeafTo(Signal signal);

    /** The signals that wait for this thread or its process. Each new one wakes it from a wait for a file. */
    long pendingSignals();

    /** Removes one of the wanted pending signals. */
    @Nullable
    SignalInfo takeSignal(long wanted);

    /** The soft value of a limit, such as {@code RLIMIT_NOFILE}. */
    long limit(String name);
}
