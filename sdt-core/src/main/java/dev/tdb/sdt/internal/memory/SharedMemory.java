package dev.tdb.sdt.internal.memory;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Memory that every area backed by it sees at once, in any address space. Snapshots of those include it. */
public final class SharedMemory implements Backing {
    private final Backing initial;
    private final Allowance allowance = new Allowance();
    private final Map<Long, Place> pages = new HashMap<>();
    private Map<Long, byte[]> lastSaved = Map.of();

    public SharedMemory(Backing initial) {
        this.initial = initial;
    }

    @Override
    public boolean fill(long offset, byte[] page) {
        return read(offset, page, 0, GuestMemory.PAGE_SIZE) == GuestMemory.PAGE_SIZE;
    }

    @Override
    public boolean isShared() {
        return true;
    }

    /** Copies bytes out, and returns how many came before a page that does not exist. */
    public int read(long offset, byte[] into, int at, int length) {
        return copy(offset, into, at, length, false);
    }

    public int write(long offset, byte[] from, int at, int length) {
        return copy(offset, from, at, length, true);
    }

    /** Makes the touched pages of a range zeros. */
    public void clear(long start, long end) {
        byte[] zeros = new byte[GuestMemory.PAGE_SIZE];
        pages.forEach((offset, place) -> place.write(0, zeros, 0, offset >= start && offset < end ? zeros.length : 0));
    }

    private int copy(long offset, byte[] bytes, int at, int length, boolean write) {
        int done = 0;
        while (done < length) {
            long position = offset + done;
            Place place = placeOf(position & ~Page.MASK);
            if (place == null) {
                break;
            }
            int count = Math.min(length - done, GuestMemory.PAGE_SIZE - ((int) position & Page.MASK));
            if (write) {
                place.write(position, bytes, at + done, count);
            } else {
                place.read(position, bytes, at + done, count);
            }
            done += count;
        }
        return done;
    }

    /** The place of the page at this offset, filled if need be. */
    @Nullable
    Place placeOf(long offset) {
        Place place = pages.get(offset);
        if (place == null) {
            allowance.takePage(0);
            byte[] bytes = new byte[GuestMemory.PAGE_SIZE];
            if (!initial.fill(offset, bytes)) {
                return null;
            }
            place = new Place(bytes);
            pages.put(offset, place);
        }
        return place;
    }

    /** Copies of the touched pages by offset. Writes are not tracked, so an unchanged page is found by comparing. */
    public Map<Long, byte[]> save() {
        Map<Long, byte[]> saved = new HashMap<>();
        byte[] page = new byte[GuestMemory.PAGE_SIZE];
        pages.forEach((offset, place) -> {
            place.read(0, page, 0, page.length);
            byte[] previous = lastSaved.get(offset);
            saved.put(offset, previous != null && Arrays.equals(previous, page) ? previous : page.clone());
        });
        lastSaved = saved;
        return saved;
    }

    public void restore(Map<Long, byte[]> saved) {
        for (long offset : pages.keySet()) {
            byte[] page = saved.get(offset);
            if (page == null) {
                page = new byte[GuestMemory.PAGE_SIZE];
                initial.fill(offset, page);
            }
            write(offset, page, 0, page.length);
        }
        lastSaved = saved;
    }
}
