package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;

/**
 * Tells a debugger's call of a function from its other edits, which the protocol does not. To call, gdb moves a
 * thread's pc, and either makes it return to the program's entry point or lowers its stack pointer. Afterwards it puts
 * all back.
 */
final class CallTracker {
    /** A return address may be that of the call instruction and its delay slot. */
    private static final int CALL_BYTES = 8;

    private final GuestSystem system;
    private final int tid;
    private final long startTime;
    private final long stackPointer;
    private final long pc;
    private boolean returnsToEntry;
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
                && (returnsToEntry
                        ? thread.cpu().pc() != thread.process().entryPoint()
                        : thread.stackPointer() < stackPointer && thread.cpu().pc() != pc);
        returnsToEntry = false;
        open |= begins;
        called |= begins;
        return begins;
    }

    /** Looks at an edit that has just been made. */
    void edited(Edit edit) {
        GuestThread thread = system.thread(tid);
        if (thread != null && edit.tid() == tid && edit instanceof Edit.SetRegister register) {
            long beforeEntry = thread.process().entryPoint() - register.value();
            returnsToEntry |= !open && beforeEntry >= 0 && beforeEntry <= CALL_BYTES;
            open &= thread.stackPointer() != stackPointer || thread.cpu().pc() != pc;
        }
    }
}
