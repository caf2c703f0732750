package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;

/**
 * Tells a debugger's call of a function from its other edits, which the protocol does not. To call, gdb lowers a
 * thread's stack pointer and moves its pc; afterwards it puts both back.
 */
final class CallTracker {
    private final GuestSystem system;
    private final int tid;
    private final long startTime;
    private final long stackPointer;
    private final long pc;
    private boolean open;
    private boolean called;

    /** Starts from a thread as it is before any edit. */
    CallTracker(GuestSystem system, GuestThread thread) {
        this.system = system;
        this.tid = thread.tid();
        this.startTime = system.time();
        this.stackPointer = thread.stackPointer();
        this.pc = thread.cpu().pc();
    }

    int tid() {
        return tid;
    }

    long startTime() {
        return startTime;
    }

    /** The thread's own stack pointer. gdb puts arguments below it. */
    long stackPointer() {
        return stackPointer;
    }

    /** Whether a call has begun and gdb has not yet put the thread back. */
    boolean isOpen() {
        return open;
    }

    boolean hasCalled() {
        return called;
    }

    /** Looks at the thread as it is about to be resumed, and returns whether that begins a call. */
    boolean resuming() {
        GuestThread thread = system.thread(tid);
        boolean begins = !open
                && thread != null
                && thread.stackPointer() < stackPointer
                && thread.cpu().pc() != pc;
        open |= begins;
        called |= begins;
        return begins;
    }

    /** Looks at the thread after an edit. */
    void edited() {
        GuestThread thread = system.thread(tid);
        open &= thread != null && thread.stackPointer() != stackPointer;
    }
}
