package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.Nullable;

/** A touched page. It is <em>pristine</em> (as its backing filled it), <em>saved</em> (equal to an image) or dirty. */
final class Page {
    static final int MASK = GuestMemory.PAGE_SIZE - 1;

    final long address;
    final Arena arena;
    final Place place;
    final boolean shared;
    int rights;
    boolean dirty;

    @Nullable
    PageImage image;
    /** The offset from which on the write table lets stores through. */
    int writableFrom = GuestMemory.PAGE_SIZE;

    /** One bit for each word that has been translated. */
    long @Nullable [] code;

    @Nullable
    PageWatches watches;

    @Nullable
    Lease lease;

    Page(long address, Arena arena, Place place, boolean shared) {
        this.address = address;
        this.arena = arena;
        this.place = place;
        this.shared = shared;
    }

    /** Whether its bytes lie in its own slot, so that the tables can open it. */
    boolean isSeated() {
        return equals(place.holder());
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

    /** The offset, a multiple of 8, from which on it has no code. */
    int endOfCode() {
        long[] bits = code;
        for (int i = bits == null ? -1 : bits.length - 1; bits != null && i >= 0; i--) {
            if (bits[i] != 0) {
                int words = (i + 1) * Long.SIZE - Long.numberOfLeadingZeros(bits[i]);
                return (words * Integer.BYTES + Long.BYTES - 1) & -Long.BYTES;
            }
        }
        return 0;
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
