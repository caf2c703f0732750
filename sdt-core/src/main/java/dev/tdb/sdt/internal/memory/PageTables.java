package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.Nullable;

/** The read and write tables: for each page below {@link #reach}, its frame if an access needs no further check. */
public final class PageTables {
    /** Tables for this much take 32 MiB each. Addresses above always take the slow path. */
    static final long MAX_REACH = GuestMemory.NEAR_LIMIT * 8;

    private byte[] @Nullable [] read = new byte[1][];
    private byte[] @Nullable [] write = new byte[1][];

    /** Indexed by page number. The length is a power of two. */
    public byte[] @Nullable [] read() {
        return read;
    }

    public byte[] @Nullable [] write() {
        return write;
    }

    public long reach() {
        return (long) read.length << GuestMemory.PAGE_BITS;
    }

    boolean canGrowTo(long address) {
        return address >= reach() && address < MAX_REACH;
    }

    /** Replaces both tables by empty ones that cover the address. */
    void growTo(long address) {
        int length = Integer.highestOneBit((int) (address >>> GuestMemory.PAGE_BITS)) * 2;
        read = new byte[length][];
        write = new byte[length][];
    }

    void set(long address, byte @Nullable [] readable, byte @Nullable [] writable) {
        // Compiled code relies on an address just past the tables wrapping round to a missing entry.
        if (address < reach() && address >= GuestMemory.PAGE_SIZE) {
            int index = (int) (address >>> GuestMemory.PAGE_BITS);
            read[index] = readable;
            write[index] = writable;
        }
    }
}
