package dev.tdb.sdt.internal.machinecode;

import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import java.lang.foreign.MemorySegment;
import jdk.internal.misc.Unsafe;

/** The host's memory for machine code. No page of it is ever writable and executable at once. */
public final class HostCode {
    private static final int READ_WRITE = 3;
    private static final int READ_EXECUTE = 5;

    /** {@code MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE}. */
    private static final int UNCOMMITTED = 0x4022;

    private static final MemorySegment MAP = Libc.function("mmap");
    private static final MemorySegment PROTECT = Libc.function("mprotect");
    private static final MemorySegment UNMAP = Libc.function("munmap");

    private HostCode() {}

    /** Runs a C function that takes no arguments, once. */
    public static long runOnce(byte[] code) {
        long start = map(code.length);
        try {
            if (start == 0 || !write(start, code)) {
                return 0;
            }
            return Libc.call(MemorySegment.ofAddress(start), 0, 0, 0, 0, 0, 0, 0);
        } finally {
            unmap(start, code.length);
        }
    }

    /** Zeros that can be written, and cost nothing until they are; or 0 if the host refuses. */
    static long map(long size) {
        long start = Libc.call(MAP, 0, size, READ_WRITE, UNCOMMITTED, -1, 0, 0);
        return start == -1 ? 0 : start;
    }

    static void unmap(long start, long size) {
        if (start != 0) {
            Libc.call(UNMAP, start, size, 0, 0, 0, 0, 0);
        }
    }

    /** Puts code in place, and leaves its pages executable. False if the host refuses; those pages then are not. */
    static boolean write(long address, byte[] code) {
        long first = address & -UNSAFE.pageSize();
        long length = address + code.length - first;
        if (!protect(first, length, READ_WRITE)) {
            return false;
        }
        UNSAFE.copyMemory(code, Unsafe.ARRAY_BYTE_BASE_OFFSET, null, address, code.length);
        return protect(first, length, READ_EXECUTE);
    }

    private static boolean protect(long start, long length, int rights) {
        return (int) Libc.call(PROTECT, start, length, rights, 0, 0, 0, 0) == 0;
    }
}
