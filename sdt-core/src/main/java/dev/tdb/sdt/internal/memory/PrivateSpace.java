package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.internal.libc.HostPages;
import java.lang.ref.Cleaner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A private memory: host addresses that cost nothing until they are touched. Below them lies a <em>card</em> for each
 * page, a byte that every store sets, so that a snapshot copies only what has changed. A store that runs over into the
 * next page sets just the card of the first.
 */
public final class PrivateSpace implements PrivateMemory {
    public static final int PAGE_BITS = 15;

    static final int PAGE_SIZE = 1 << PAGE_BITS;

    private static final int MIN_BITS = 16;
    private static final int MAX_BITS = 40;

    /** A multiple of any host's page. */
    private static final long UNIT = 1 << 16;

    /** Fewer zeros than this are written sooner than the host gives their pages back and faults them in. */
    private static final long MIN_RELEASE = 1 << 20;

    /** Up to here a loop is faster than a call of the JVM. */
    private static final int SHORT_RANGE = 256;

    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final Cleaner CLEANER = Cleaner.create();

    /** The host has no addresses for it. */
    public static final class RefusedError extends OutOfMemoryError {
        private static final long serialVersionUID = 1L;

        RefusedError() {
            super("no addresses left for private memory");
        }
    }

    private record Unmapping(long start, long length) implements Runnable {
        @Override
        public void run() {
            HostPages.unmap(start, length);
        }
    }

    private final String name;
    private final long mask;
    private final long cards;
    private final long origin;

    /** What the pages hold whose cards are not set. */
    private PrivateImage image = PrivateImage.EMPTY;

    PrivateSpace(String name, int addressBits) {
        if (addressBits < MIN_BITS || addressBits > MAX_BITS) {
            throw new IllegalArgumentException("a private memory cannot have " + addressBits + " bits of address");
        }
        this.name = name;
        mask = (1L << addressBits) - 1;
        long cardBytes = (pages() + UNIT) & -UNIT;
        long length = cardBytes + size() + UNIT;
        long start = HostPages.map(length);
        if (start == 0) {
            // Those of processes that have ended may be in the way.
            System.gc();
            start = HostPages.map(length);
        }
        if (start == 0) {
            throw new RefusedError();
        }
        cards = start;
        origin = start + cardBytes;
        CLEANER.register(this, new Unmapping(start, length));
    }

    public String name() {
        return name;
    }

    /** The host address of its first byte, which never changes. */
    public long origin() {
        return origin;
    }

    /** Where its cards begin, from the origin. */
    public int cards() {
        return (int) (cards - origin);
    }

    public int addressBits() {
        return Long.bitCount(mask);
    }

    @Override
    public long size() {
        return mask + 1;
    }

    @Override
    public long load(long address, int size) {
        return Raw.get(null, origin + (address & mask), size, false);
    }

    @Override
    public void store(long address, int size, long value) {
        UNSAFE.putByte(cards + ((address & mask) >>> PAGE_BITS), (byte) 1);
        Raw.put(null, origin + (address & mask), size, false, value);
    }

    /** As {@link Expansion#store}. */
    public void repeat(long address, int size, long value) {
        store(address, Math.min(size, Long.BYTES), value);
        for (int done = Long.BYTES; done < size; done += Long.BYTES) {
            UNSAFE.putLong(origin + (address & mask) + done, value);
        }
    }

    @Override
    public void fill(long address, long length, int value) {
        long start = address & mask;
        long end = start + within(start, length);
        if (value != 0 || end - start < MIN_RELEASE) {
            set(start, end, value);
        } else {
            long first = (start + UNIT - 1) & -UNIT;
            set(start, first, 0);
            set(end & -UNIT, end, 0);
            HostPages.release(origin + first, (end & -UNIT) - first);
            for (int page : image.pagesIn(pageOf(first), pageOf(end & -UNIT))) {
                UNSAFE.putByte(cards + page, (byte) 1);
            }
        }
    }

    @Override
    public void copy(long from, long to, long length) {
        long count = within(to & mask, within(from & mask, length));
        mark(to & mask, (to & mask) + count);
        UNSAFE.copyMemory(origin + (from & mask), origin + (to & mask), count);
    }

    @Override
    public long span(long address, long length, int value) {
        long at = origin + (address & mask);
        long count = within(address & mask, length);
        long wanted = (value & 0xff) * EACH_BYTE;
        for (long done = 0; done < count; done += Long.BYTES) {
            long differing = UNSAFE.getLong(at + done) ^ wanted;
            if (differing != 0) {
                return Math.min(count, done + Long.numberOfTrailingZeros(differing) / Byte.SIZE);
            }
        }
        return count;
    }

    PrivateImage snapshot() {
        Map<Integer, byte @Nullable []> changed = new HashMap<>();
        BitSet pages = changedPages();
        for (int page = pages.nextSetBit(0); page >= 0; page = pages.nextSetBit(page + 1)) {
            changed.put(page, contentOf(page));
            UNSAFE.putByte(cards + page, (byte) 0);
        }
        image = image.with(changed);
        return image;
    }

    void restore(PrivateImage wanted) {
        BitSet pages = changedPages();
        pages.or(image.differences(wanted));
        for (int page = pages.nextSetBit(0); page >= 0; page = pages.nextSetBit(page + 1)) {
            byte[] content = wanted.page(page);
            if (content == null) {
                UNSAFE.setMemory(startOf(page), PAGE_SIZE, (byte) 0);
            } else {
                UNSAFE.copyMemory(content, Raw.FIRST_BYTE, null, startOf(page), PAGE_SIZE);
            }
            UNSAFE.putByte(cards + page, (byte) 0);
        }
        image = wanted;
    }

    /** Takes on the content of another of its size. It must have had no snapshot. */
    void copyFrom(PrivateSpace parent) {
        HostPages.release(cards, origin - cards + size());
        BitSet pages = parent.changedPages();
        pages.or(parent.image.differences(PrivateImage.EMPTY));
        for (int page = pages.nextSetBit(0); page >= 0; page = pages.nextSetBit(page + 1)) {
            if (!parent.isFilled(page, 0)) {
                UNSAFE.copyMemory(parent.startOf(page), startOf(page), PAGE_SIZE);
                UNSAFE.putByte(cards + page, (byte) 1);
            }
        }
    }

    /** The pages that may differ from the image. */
    private BitSet changedPages() {
        BitSet pages = new BitSet();
        for (int group = 0; group < pages(); group += Long.BYTES) {
            for (long set = UNSAFE.getLong(cards + group); set != 0; set &= set - 1) {
                int page = group + Long.numberOfTrailingZeros(set) / Byte.SIZE;
                pages.set(page);
                if (page + 1 < pages() && beginsOtherwise(page + 1)) {
                    pages.set(page + 1);
                }
            }
        }
        return pages;
    }

    /** Whether a store has run over into a page. */
    private boolean beginsOtherwise(int page) {
        byte[] content = image.page(page);
        for (int at = 0; at < Expansion.MAX_STORE; at += Long.BYTES) {
            long before = content == null ? 0 : UNSAFE.getLong(content, Raw.FIRST_BYTE + at);
            if (UNSAFE.getLong(startOf(page) + at) != before) {
                return true;
            }
        }
        return false;
    }

    /** Null for zeros. A page that is as it was shares its array. */
    private byte @Nullable [] contentOf(int page) {
        if (isFilled(page, 0)) {
            return null;
        }
        byte[] content = new byte[PAGE_SIZE];
        UNSAFE.copyMemory(null, startOf(page), content, Raw.FIRST_BYTE, PAGE_SIZE);
        return Arrays.equals(content, image.page(page)) ? image.page(page) : content;
    }

    private boolean isFilled(int page, int value) {
        return span((long) page << PAGE_BITS, PAGE_SIZE, value) == PAGE_SIZE;
    }

    /** Leading zeros that are there already are not written, since that would commit their pages. */
    private void set(long start, long end, int value) {
        long from = value == 0 ? start + span(start, end - start, 0) : start;
        mark(from, end);
        if (end - from > SHORT_RANGE) {
            UNSAFE.setMemory(origin + from, end - from, (byte) value);
            return;
        }
        for (; end - from >= Long.BYTES; from += Long.BYTES) {
            UNSAFE.putLong(origin + from, (value & 0xff) * EACH_BYTE);
        }
        for (; from < end; from++) {
            UNSAFE.putByte(origin + from, (byte) value);
        }
    }

    private void mark(long start, long end) {
        for (int page = pageOf(start); start < end && page <= pageOf(end - 1); page++) {
            UNSAFE.putByte(cards + page, (byte) 1);
        }
    }

    private long within(long start, long length) {
        return Long.compareUnsigned(length, size() - start) < 0 ? length : size() - start;
    }

    private int pages() {
        return pageOf(size());
    }

    private long startOf(int page) {
        return origin + ((long) page << PAGE_BITS);
    }

    private static int pageOf(long offset) {
        return (int) (offset >>> PAGE_BITS);
    }
}
