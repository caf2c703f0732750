package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Raw.FIRST_BYTE;
import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the bytes of a page lie: in an array, or in an arena's slot. All pages that map one part of a shared memory
 * have the same place. Its methods take any address, and use the offset within the page.
 */
@SuppressWarnings("ReachabilityFenceUsage") // An exception comes before the access, not after.
final class Place {
    /** Nothing is ever written to it. */
    static final byte[] ZEROS = new byte[GuestMemory.PAGE_SIZE];

    private byte @Nullable [] array;
    private long base;
    /** The page in whose slot it lies. That keeps the arena from being freed. */
    private @Nullable Page holder;

    Place(byte[] bytes) {
        lieIn(bytes);
    }

    static boolean isZeros(byte[] content) {
        return Arrays.equals(content, ZEROS);
    }

    void lieIn(byte[] bytes) {
        array = bytes;
        base = FIRST_BYTE;
        holder = null;
    }

    void lieAt(long hostAddress, Page page) {
        array = null;
        base = hostAddress;
        holder = page;
    }

    @Nullable
    Page holder() {
        return holder;
    }

    /** Reads 1, 2, 4 or 8 bytes without sign. */
    long get(long address, int size, boolean bigEndian) {
        long value = Raw.get(array, at(address, size), size, bigEndian);
        Reference.reachabilityFence(holder);
        return value;
    }

    void put(long address, int size, boolean bigEndian, long value) {
        Raw.put(array, at(address, size), size, bigEndian, value);
        Reference.reachabilityFence(holder);
    }

    void read(long address, byte[] into, int offset, int length) {
        UNSAFE.copyMemory(array, at(address, length), into, at(into, offset, length), length);
        Reference.reachabilityFence(holder);
    }

    void write(long address, byte[] from, int offset, int length) {
        UNSAFE.copyMemory(from, at(from, offset, length), array, at(address, length), length);
        Reference.reachabilityFence(holder);
    }

    /** The array that it lies in, or else a copy. */
    byte[] whole() {
        return array != null ? array : copyOf(0, GuestMemory.PAGE_SIZE);
    }

    byte[] copyOf(long address, int length) {
        byte[] bytes = new byte[length];
        read(address, bytes, 0, length);
        return bytes;
    }

    private long at(long address, int length) {
        int offset = (int) address & Page.MASK;
        if (length < 0 || length > GuestMemory.PAGE_SIZE - offset) {
            throw new IndexOutOfBoundsException(length);
        }
        return base + offset;
    }

    private static long at(byte[] bytes, int offset, int length) {
        return FIRST_BYTE + Objects.checkFromIndexSize(offset, length, bytes.length);
    }
}
