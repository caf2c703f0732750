package dev.tdb.sdt.internal.memory;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Memory that every area backed by it sees at once, in any address space. Snapshots of those include it. */
public final class SharedMemory implements Backing {
    private final Backing initial;
    private final FrameAllocator allocator = new FrameAllocator();
    private final Map<Long, byte[]> frames = new HashMap<>();
    private final Set<Long> filled = new HashSet<>();
    private Map<Long, byte[]> lastSaved = Map.of();

    public SharedMemory(Backing initial) {
        this.initial = initial;
    }

    @Override
    public boolean fill(long offset, byte[] page, int at) {
        return read(offset, page, at, GuestMemory.PAGE_SIZE) == GuestMemory.PAGE_SIZE;
    }

    /** Copies bytes out, and returns how many came before a page that does not exist. */
    public int read(long offset, byte[] into, int at, int length) {
        return copy(offset, into, at, length, false);
    }

    public int write(long offset, byte[] from, int at, int length) {
        return copy(offset, from, at, length, true);
    }

    private int copy(long offset, byte[] bytes, int at, int length, boolean write) {
        int done = 0;
        while (done < length) {
            long position = offset + done;
            byte[] frame = frameOf(position & ~Page.MASK);
            if (frame == null) {
                break;
            }
            int inFrame = (int) position & Frames.MASK;
            int count = Math.min(length - done, GuestMemory.PAGE_SIZE - (inFrame & Page.MASK));
            if (write) {
                System.arraycopy(bytes, at + done, frame, inFrame, count);
            } else {
                System.arraycopy(frame, inFrame, bytes, at + done, count);
            }
            done += count;
        }
        return done;
    }

    /** The frame that holds the page at this offset, filled if need be. */
    byte @Nullable [] frameOf(long offset) {
        byte[] frame = frames.get(offset & ~Frames.MASK);
        if (frame == null) {
            frame = allocator.allocate(0);
            frames.put(offset & ~Frames.MASK, frame);
        }
        if (!filled.contains(offset)) {
            if (!initial.fill(offset, frame, (int) offset & Frames.MASK)) {
                return null;
            }
            filled.add(offset);
        }
        return frame;
    }

    /** Copies of the touched pages by offset. Writes are not tracked, so an unchanged page is found by comparing. */
    public Map<Long, byte[]> save() {
        Map<Long, byte[]> saved = new HashMap<>();
        byte[] page = new byte[GuestMemory.PAGE_SIZE];
        for (long offset : filled) {
            read(offset, page, 0, page.length);
            byte[] previous = lastSaved.get(offset);
            saved.put(offset, previous != null && Arrays.equals(previous, page) ? previous : page.clone());
        }
        lastSaved = saved;
        return saved;
    }

    public void restore(Map<Long, byte[]> saved) {
        for (long offset : filled) {
            byte[] page = saved.get(offset);
            if (page == null) {
                page = new byte[GuestMemory.PAGE_SIZE];
                initial.fill(offset, page, 0);
            }
            write(offset, page, 0, page.length);
        }
        lastSaved = saved;
    }
}
