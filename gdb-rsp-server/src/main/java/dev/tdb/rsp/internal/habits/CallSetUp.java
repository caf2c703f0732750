package dev.tdb.rsp.internal.habits;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;

/**
 * Tells gdb's call of a function from its other edits of one thread, which the protocol does not. To call, gdb moves
 * the pc, and either makes the thread return to the program's entry point or lowers its stack pointer. Afterwards it
 * puts all back.
 */
final class CallSetUp {
    /** A return address may be that of the call instruction and its delay slot. */
    private static final int CALL_BYTES = 8;

    /** gdb may put a call's arguments and return address this far below the stack pointer that it sets. */
    private static final long BELOW_STACK = 4096;

    private final long stackPointer;
    private final long pc;
    private final int signal;
    private boolean returnsToEntry;

    /** Starts from a thread as it is before any edit of its registers. */
    CallSetUp(GuestThread thread) {
        stackPointer = thread.stackPointer();
        pc = thread.cpu().pc();
        signal = thread.stopSignal();
    }

    /** The signal that the thread was about to take, or 0. */
    int signal() {
        return signal;
    }

    /** Notes that a register of the thread has been given a value. */
    void registerSet(GuestThread thread, long value) {
        long beforeEntry = thread.process().entryPoint() - value;
        returnsToEntry |= beforeEntry >= 0 && beforeEntry <= CALL_BYTES;
    }

    /** Whether resuming the thread as it is now begins a call. */
    boolean isCall(GuestThread thread) {
        return returnsToEntry
                ? thread.cpu().pc() != thread.process().entryPoint()
                : thread.stackPointer() < stackPointer && thread.cpu().pc() != pc;
    }

    /** Whether an edit has written an argument of that call. */
    boolean isOnStack(GuestThread thread, Edit edit) {
        return edit instanceof Edit.WriteMemory write
                && write.address() >= thread.stackPointer() - BELOW_STACK
                && write.address() < stackPointer;
    }

    /** Whether the thread is where it was before. */
    boolean isUndone(GuestThread thread) {
        return thread.stackPointer() == stackPointer && thread.cpu().pc() == pc;
    }
}
