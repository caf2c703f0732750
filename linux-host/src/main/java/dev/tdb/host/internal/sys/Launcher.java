package dev.tdb.host.internal.sys;

import dev.tdb.sdt.internal.libc.Libc;
import java.util.Arrays;

/** Starts a process that makes a list of system calls. No Java can run between a JVM's fork and the exec. */
public final class Launcher {
    /** A step is a call's number, five arguments, and room for its result. */
    private static final int STEP_WORDS = 7;

    private static final int VFORK = 0x4111;
    private static final int O_CLOEXEC = 02000000;
    private static final int F_DUPFD_CLOEXEC = 1030;
    private static final int SIG_SETMASK = 2;
    private static final int NOT_STARTED = 127;
    private static final int P_PID = 1;
    private static final int WEXITED = 4;

    private final Scratch scratch;
    private long[] steps = {};

    public Launcher(Scratch scratch) {
        this.scratch = scratch;
    }

    /** Adds a call for the child, which starts with every signal blocked. Only the last call's failure is noticed. */
    public void add(Call call, long... arguments) {
        int at = steps.length;
        steps = Arrays.copyOf(steps, at + STEP_WORDS);
        steps[at] = call.number();
        System.arraycopy(arguments, 0, steps, at + 1, arguments.length);
    }

    /**
     * Starts the child, whose last call must be an exec, and returns its pid; or throws what the exec failed with.
     *
     * @param unused a descriptor from which on the child's calls replace none
     */
    public int start(int unused) {
        long ends = scratch.reserve(Long.BYTES);
        Sys.call(Call.PIPE2, ends, O_CLOEXEC);
        int reading = Native.getInt(ends);
        long writing = Sys.attempt(Call.FCNTL, Native.getInt(ends + Integer.BYTES), F_DUPFD_CLOEXEC, unused);
        Sys.close(Native.getInt(ends + Integer.BYTES));
        try {
            long pid = fork((int) Sys.check(writing));
            Sys.close((int) writing);
            Sys.check(pid);
            if (Sys.call(Call.READ, reading, ends, Long.BYTES) == Long.BYTES) {
                Sys.attempt(Call.WAITID, P_PID, pid, 0, WEXITED);
                Sys.check(Native.getLong(ends));
            }
            return (int) pid;
        } finally {
            Sys.close(reading);
        }
    }

    private long fork(int failures) {
        int report = steps.length;
        add(Call.WRITE, failures, 0, Long.BYTES);
        add(Call.EXIT_GROUP, NOT_STARTED);
        long list = scratch.words(steps);
        Native.putLong(list + (report + 2L) * Long.BYTES, list + (report - 1L) * Long.BYTES);
        long masks = scratch.words(-1, 0);
        Sys.call(Call.RT_SIGPROCMASK, SIG_SETMASK, masks, masks + Long.BYTES, Long.BYTES);
        long pid = Libc.call(Stubs.LAUNCH, VFORK, 0, list, Call.CLONE.number(), 0, 0, 0);
        Sys.call(Call.RT_SIGPROCMASK, SIG_SETMASK, masks + Long.BYTES, 0, Long.BYTES);
        return pid;
    }
}
