package dev.tdb.sdt.internal.memory;

/** Holds the arenas and the Java heap together to the heap's limit, and refuses while there is room to report it. */
final class Allowance {
    /** Asking the runtime costs more than a page, so it is asked once per 4 MiB. */
    private static final int PAGES_PER_CHECK = 512;

    private static final long MAX_RESERVE = 256L << 20;

    private int untilCheck = PAGES_PER_CHECK;

    void takePage(long address) {
        if (untilCheck == 0) {
            if (isShort(HostMemory.INSTANCE.heldBytes(false)) && isShort(HostMemory.INSTANCE.heldBytes(true))) {
                throw new GuestFault(GuestFault.Kind.OUT_OF_MEMORY, 0, address);
            }
            untilCheck = PAGES_PER_CHECK;
        }
        untilCheck--;
    }

    private static boolean isShort(long inArenas) {
        Runtime runtime = Runtime.getRuntime();
        long available = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() - inArenas;
        return available < Math.min(MAX_RESERVE, runtime.maxMemory() / 4);
    }
}
