package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Raw.FIRST_BYTE;
import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A touched page. It is <em>pristine</em> (as its backing filled it), <em>saved</em> (equal to an image) or dirty. */
final class Page {
    static final int MASK = GuestMemory.PAGE_SIZE - 1;

    final long address;
    final boolean shared;
    int rights;
    boolean dirty;

    @Nullable
    PageImage image;
    /** One bit for each word that has been translated. */
    long @Nullable [] code;

    @Nullable
    PageWatches watches;

    /** An image may borrow the page for longer than its address space lives. */
    private final Arena arena;

    private byte @Nullable [] array;
    private long base;

    Page(long address, Arena arena, boolean shared) {
        this.address = address;
        this.arena = arena;
        this.shared = shared;
    }

    void lieIn(byte[] bytes) {
        array = bytes;
        base = FIRST_BYTE;
    }

    void lieAt(long hostAddress) {
        array = null;
        base = hostAddress;
    }

    /** Whether it lies in the arena, so that the tables can open it. */
    boolean isSeated() {
        return array == null;
    }

    boolean sharesBytesWith(Page other) {
        return shared && array == other.array;
    }

    /** Reads 1, 2, 4 or 8 bytes without sign. */
    long get(long guestAddress, int size, boolean bigEndian) {
        long value = Raw.get(array, at(guestAddress, size), size, bigEndian);
        Reference.reachabilityFence(arena);
        return value;
    }

    void put(long guestAddress, int size, boolean bigEndian, long value) {
        Raw.put(array, at(guestAddress, size), size, bigEndian, value);
        Reference.reachabilityFence(arena);
    }

    void read(long guestAddress, byte[] into, int offset, int length) {
        UNSAFE.copyMemory(array, at(guestAddress, length), into, at(into, offset, length), length);
        Reference.reachabilityFence(arena);
    }

    void write(long guestAddress, byte[] from, int offset, int length) {
        UNSAFE.copyMemory(from, at(from, offset, length), array, at(guestAddress, length), length);
        Reference.reachabilityFence(arena);
    }

    byte[] copyOf(long guestAddress, int length) {
        byte[] bytes = new byte[length];
        read(guestAddress, bytes, 0, length);
        return bytes;
    }

    private long at(long guestAddress, int length) {
        int offset = (int) guestAddress & MASK;
        if (length < 0 || length > GuestMemory.PAGE_SIZE - offset) {
            throw new IndexOutOfBoundsException(length);
        }
        return base + offset;
    }

    private static long at(byte[] bytes, int offset, int length) {
        return FIRST_BYTE + Objects.checkFromIndexSize(offset, length, bytes.length);
    }

    boolean readsWatched() {
        return watches != null && watches.reads;
    }

    void emptyStretches() {
        if (watches != null) {
            watches.emptyStretches();
        }
    }

    void markCode(long guestAddress) {
        if (code == null) {
            code = new long[GuestMemory.PAGE_SIZE / Integer.BYTES / Long.SIZE];
        }
        int word = ((int) guestAddress & MASK) / Integer.BYTES;
        code[word / Long.SIZE] |= 1L << word;
    }

    boolean hasCode(long guestAddress, int length) {
        long[] bits = code;
        if (bits != null) {
            int offset = (int) guestAddress & MASK;
            for (int word = offset / Integer.BYTES; word * Integer.BYTES < offset + length; word++) {
                if ((bits[word / Long.SIZE] & 1L << word) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    void clearCode(long guestAddress, int length) {
        long[] bits = code;
        if (bits != null) {
            int offset = (int) guestAddress & MASK;
            for (int word = offset / Integer.BYTES; word * Integer.BYTES < offset + length; word++) {
                bits[word / Long.SIZE] &= ~(1L << word);
            }
            long any = 0;
            for (long chunk : bits) {
                any |= chunk;
            }
            code = any == 0 ? null : bits;
        }
    }

    /** Lets the image go its own way, before the bytes change. */
    void leaveImage() {
        if (image != null) {
            image.detachFrom(this);
            image = null;
        }
    }
}
