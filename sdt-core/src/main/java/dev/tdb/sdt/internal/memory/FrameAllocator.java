package dev.tdb.sdt.internal.memory;

import dev.tdb.sdt.internal.isa.GuestFault;

/** Hands out frames, and refuses while the Java heap still has room for tdb to report it. */
final class FrameAllocator {
    /** Asking the runtime costs more than a frame, so it is asked once per 4 MiB. */
    private static final int FRAMES_PER_CHECK = 64;

    private static final long MAX_RESERVE = 256L << 20;

    private int untilCheck = FRAMES_PER_CHECK;

    byte[] allocate(long address) {
        if (untilCheck == 0) {
            if (heapIsShort()) {
                System.gc();
                if (heapIsShort()) {
                    throw new GuestFault(GuestFault.Kind.OUT_OF_MEMORY, 0, address);
                }
            }
            untilCheck = FRAMES_PER_CHECK;
        }
        untilCheck--;
        return new byte[Frames.SIZE];
    }

    private static boolean heapIsShort() {
        Runtime runtime = Runtime.getRuntime();
        long available = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
        return available < Math.min(MAX_RESERVE, runtime.maxMemory() / 4);
    }
}
