package dev.tdb.sdt.internal.libc;

import java.lang.foreign.MemorySegment;

/** Anonymous memory of the host. Addresses are multiples of its page size. */
public final class HostPages {
    public static final int CLOSED = 0;
    public static final int READ_WRITE = 3;
    public static final int READ_EXECUTE = 5;

    /** {@code MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE}. */
    private static final int UNCOMMITTED = 0x4022;

    private static final int MADV_DONTNEED = 4;

    private static final MemorySegment MAP = Libc.function("mmap");
    private static final MemorySegment PROTECT = Libc.function("mprotect");
    private static final MemorySegment ADVISE = Libc.function("madvise");
    private static final MemorySegment UNMAP = Libc.function("munmap");

    private HostPages() {}

    /** Zeros that can be written, and cost nothing until they are; or 0 if the host refuses. */
    public static long map(long size) {
        long start = Libc.call(MAP, 0, size, READ_WRITE, UNCOMMITTED, -1, 0, 0);
        return start == -1 ? 0 : start;
    }

    /** Does nothing for a start of 0. */
    public static void unmap(long start, long size) {
        if (start != 0) {
            Libc.call(UNMAP, start, size, 0, 0, 0, 0, 0);
        }
    }

    /** False if the host refuses. */
    public static boolean protect(long start, long length, int rights) {
        return (int) Libc.call(PROTECT, start, length, rights, 0, 0, 0, 0) == 0;
    }

    /** Gives the memory back, and leaves zeros at the addresses. */
    public static void release(long start, long length) {
        Libc.call(ADVISE, start, length, MADV_DONTNEED, 0, 0, 0, 0);
    }
}
