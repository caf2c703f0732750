package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.call.Restart;

/** What a system call keeps between its attempts. */
public final class PendingCall {
    public static final long NO_DEADLINE_YET = Long.MIN_VALUE;

    public final int number;
    /** The address of its trap. */
    public final long pc;

    public final long stackPointer;

    /** The time just before the trap. */
    public long startTime;

    public boolean attempted;
    /** Whether its last attempt wanted to wait, and nothing has woken it since. */
    public boolean parked;

    public boolean timedOut;
    /** Whether a futex operation has woken it. */
    public boolean woken;

    public long progress;
    public long deadline = NO_DEADLINE_YET;
    public Restart restart = Restart.NEVER;

    /** Whether {@link #savedMask} is to be restored when it ends. */
    public boolean masksSignals;

    public long savedMask;

    public PendingCall(int number, long pc, long stackPointer) {
        this.number = number;
        this.pc = pc;
        this.stackPointer = stackPointer;
    }

    PendingCall copy() {
        PendingCall copy = new PendingCall(number, pc, stackPointer);
        copy.startTime = startTime;
        copy.attempted = attempted;
        copy.parked = parked;
        copy.timedOut = timedOut;
        copy.woken = woken;
        copy.progress = progress;
        copy.deadline = deadline;
        copy.restart = restart;
        copy.masksSignals = masksSignals;
        copy.savedMask = savedMask;
        return copy;
    }
}
