package dev.tdb.linux.internal.task;

/** Processor time. Instructions are counted as they run, and priced only when a guest reads a clock. */
public final class CpuAccount {
    private long nanos;
    private long instructions;

    public long nanos() {
        return nanos;
    }

    /** What it would come to if it were settled now. */
    public long nanosAt(double nanosPerInstruction) {
        return nanos + (long) (instructions * nanosPerInstruction);
    }

    public void count(long executed) {
        instructions += executed;
    }

    public void addNanos(long spent) {
        nanos += spent;
    }

    public void settle(double nanosPerInstruction) {
        nanos = nanosAt(nanosPerInstruction);
        instructions = 0;
    }

    public void add(CpuAccount other) {
        nanos += other.nanos;
        instructions += other.instructions;
    }
}
