package dev.tdb.sdt.internal.system;

import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.memory.GuestFault;
import java.util.Optional;

/**
 * Hears of all that a kernel does to programs and threads which no production can see. A replay tells it again, and a
 * replayed fork or exec makes another machine.
 */
public interface SystemObserver {
    /** What the kernel does for it, in a production's callback too. */
    interface Services {
        /** The thread whose turn it is. */
        GuestThread running();

        /** The thread whose system call is being served, if one is. */
        Optional<GuestThread> caller();

        /** The time, which in a production's callback is that at which the thread's run began. */
        long time();

        /** The system call that a thread at a trap is about to make. */
        String nextCall(GuestThread thread);

        /** The call that one such as {@code socketcall} stands for, given its first argument; empty for any other. */
        String innerCall(String call, long selector);

        /** Maps private zeros, unless the process's limits forbid it. Each replay must do the same. */
        boolean mapZeros(GuestProcess process, long start, long length);
    }

    /** Comes before anything else. */
    void attach(Services services);

    /** A thread stands at the first instruction of a program, on a new machine. */
    void began(GuestThread thread);

    /** A thread has made another, of its own process or a new one. */
    void spawned(GuestThread parent, GuestThread child);

    /** A thread is about to run instructions. It may be the one that ran last. */
    void running(GuestThread thread);

    /** The instruction at a thread's pc has made a fault that raises a signal. */
    void faulted(GuestThread thread, GuestFault fault);

    /** A thread is about to be taken from its pc to a signal's handler. */
    void interrupted(GuestThread thread);

    /** A system call has put a thread elsewhere: back from a handler, say. */
    void diverted(GuestThread thread);

    /** A thread ends, and its process goes on. */
    void threadEnding(GuestThread thread);

    /**
     * A process ends, with its threads and memory still there. Returns the exit code for its parent to see.
     *
     * @param last whether no other process has its machine
     */
    int ending(GuestProcess process, ExitStatus status, boolean last);

    /**
     * No process runs on a machine any more, unless history goes back. Returns whether a later fork of the same program
     * may have it again, as {@link Machine#becomeForkOf} leaves it.
     */
    boolean left(Machine machine);
}
