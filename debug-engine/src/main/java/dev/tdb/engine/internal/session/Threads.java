package dev.tdb.engine.internal.session;

import dev.tdb.sdt.internal.system.GuestThread;

/**
 * A set of threads: one, those of a process, or all.
 *
 * @param pid a process, or {@link #ANY}
 * @param tid a thread, or {@link #ANY}
 */
public record Threads(int pid, int tid) {
    public static final int ANY = 0;
    public static final Threads ALL = new Threads(ANY, ANY);

    public static Threads only(int tid) {
        return new Threads(ANY, tid);
    }

    public boolean contains(GuestThread thread) {
        return (tid == ANY || tid == thread.tid())
                && (pid == ANY || pid == thread.process().pid());
    }

    // Written out, because linking a record's own costs tens of milliseconds.
    @Override
    public boolean equals(Object other) {
        return other instanceof Threads that && pid == that.pid && tid == that.tid;
    }

    @Override
    public int hashCode() {
        return pid * 31 + tid;
    }
}
