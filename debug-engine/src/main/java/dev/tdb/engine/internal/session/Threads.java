package dev.tdb.engine.internal.session;

import dev.tdb.sdt.internal.system.GuestThread;

/**
 * A set of threads, named as gdb names them.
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
}
