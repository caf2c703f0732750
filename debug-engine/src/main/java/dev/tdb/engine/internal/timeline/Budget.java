package dev.tdb.engine.internal.timeline;

import java.util.OptionalLong;
import java.util.function.LongSupplier;

/** The memory that history may take: what the user chose, or else what suits the program, if the machine has it. */
final class Budget {
    static final long MIN = 1 << 20;

    /** Enough for a long run of a small program. */
    private static final long USUAL = 512L << 20;

    /** A program that changes all its memory then has a checkpoint or two behind it, and room for a ladder. */
    private static final long COPIES = 4;

    /** With less than this part of the program's size, checkpoints could not come often enough to stay within it. */
    private static final long LEAST_PART = 16;

    /** A collection for less than this would come too often. It is more than the young generation holds. */
    private static final long MIN_GARBAGE = 96L << 20;

    private final long machineBytes;
    private final LongSupplier programBytes;
    private OptionalLong chosen = OptionalLong.empty();

    /** The most that the program has had. It has that again when one goes back. */
    private long peak;

    private long heapAfterCollection;

    /** {@code machineBytes} is what the program and its history may take together. */
    Budget(long machineBytes, LongSupplier programBytes) {
        this.machineBytes = machineBytes;
        this.programBytes = programBytes;
    }

    long bytes() {
        return Math.min(most(), chosen.orElse(Math.max(USUAL, COPIES * peak())));
    }

    /** The rest of what the program leaves is for tdb, for garbage, and for the program to grow into. */
    long most() {
        return Math.max(MIN, (machineBytes - peak()) / 3 * 2);
    }

    long least() {
        return Math.max(MIN, programBytes.getAsLong() / LEAST_PART);
    }

    /** Whether the program could change more memory between two checkpoints than history may hold. */
    boolean isTight() {
        return bytes() < COPIES * programBytes.getAsLong();
    }

    /** Empty leaves it to tdb. */
    void choose(OptionalLong bytes) {
        chosen = bytes;
    }

    /** A new history owes nothing to the program's earlier size. */
    void forgetPeak() {
        peak = 0;
    }

    /** The JVM does not see the program's memory, and would let dropped checkpoints fill all that it may have. */
    void collectGarbage() {
        if (heap() - heapAfterCollection > Math.max(MIN_GARBAGE, Math.min(most() / 2, Math.max(USUAL, bytes())))) {
            System.gc();
            heapAfterCollection = heap();
        }
    }

    private static long heap() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private long peak() {
        peak = Math.max(peak, programBytes.getAsLong());
        return peak;
    }
}
