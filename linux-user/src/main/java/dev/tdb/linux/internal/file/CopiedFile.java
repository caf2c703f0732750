package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * A file with shared mappings under {@code MAPPINGS_ARE_COPIES}. Writes to the file go into its memory too. The host
 * gets the changed pages before they are read, and at {@code msync}, {@code munmap}, {@code fsync} and exit.
 */
final class CopiedFile implements Copyable<CopiedFile> {
    private static final int PAGE = GuestMemory.PAGE_SIZE;

    /** The file as it was first mapped, and zeros where it has grown since. */
    private static final class Original implements Backing {
        final Content content;
        /** Differs between runs, but any page outside it is surely unchanged. */
        final NavigableSet<Long> touched = new TreeSet<>();

        long size;

        Original(Content content) {
            this.content = content;
        }

        @Override
        public boolean fill(long offset, byte[] page) {
            if (offset >= size) {
                return false;
            }
            touched.add(offset);
            content.read(offset, page, 0, PAGE);
            return true;
        }
    }

    private final Original original;
    private final SharedMemory memory;
    /** The pages that the host is known to hold, where they differ from the original. */
    private final Map<Long, byte[]> onHost = new HashMap<>();

    private HostBackedFile file;
    private long size;

    CopiedFile(HostBackedFile file) {
        this.file = file;
        this.original = new Original(file.outside().mappings().content(file.handle(), 0, file.size()));
        this.memory = new SharedMemory(original);
        file.retain();
        setSize(original.content.size());
    }

    private CopiedFile(CopiedFile other) {
        this.file = other.file;
        this.original = other.original;
        this.memory = other.memory;
        onHost.putAll(other.onHost);
        // What is copied is the present state, or is about to become it.
        setSize(other.size);
    }

    SharedMemory memory() {
        return memory;
    }

    /** Keeps an open file that can write, if this one is the first that can. */
    void offer(HostBackedFile other) {
        if (OpenFlags.writes(other.flags()) && !OpenFlags.writes(file.flags())) {
            other.retain();
            file.release();
            file = other;
        }
    }

    void release() {
        file.release();
    }

    private byte[] read(long offset, int length) {
        byte[] data = new byte[(int) Math.max(0, Math.min(length, size - offset))];
        memory.read(offset, data, 0, data.length);
        return data;
    }

    /** Takes in bytes that the host already has. */
    void written(long offset, byte[] data, int length) {
        setSize(Math.max(size, offset + length));
        memory.write(offset, data, 0, length);
        for (long page = offset & -PAGE; page < offset + length; page += PAGE) {
            byte[] known = hostPage(page).clone();
            long from = Math.max(page, offset);
            int count = (int) (Math.min(page + PAGE, offset + length) - from);
            System.arraycopy(data, (int) (from - offset), known, (int) (from - page), count);
            onHost.put(page, known);
        }
    }

    void resize(long newSize) {
        byte[] zeros = new byte[PAGE];
        for (long at = newSize; at < size; at += PAGE - at % PAGE) {
            if (at < original.content.size() || original.touched.contains(at & -PAGE)) {
                written(at, zeros, (int) Math.min(PAGE - at % PAGE, size - at));
            }
        }
        setSize(newSize);
    }

    void writeBack() {
        writeBack(0, Long.MAX_VALUE);
    }

    /** Gives the host the changed pages of a range. */
    void writeBack(long start, long end) {
        if (!OpenFlags.writes(file.flags())) {
            return;
        }
        for (long page : List.copyOf(original.touched.subSet(start & -PAGE, Math.max(start, end)))) {
            byte[] now = read(page, PAGE);
            if (!Arrays.equals(now, 0, now.length, hostPage(page), 0, now.length)) {
                onHost.put(page, Arrays.copyOf(now, PAGE));
                file.handles().writeAt(file.handle(), page, now);
            }
        }
    }

    @Override
    public CopiedFile copy(Copier copier) {
        CopiedFile copy = copier.register(this, new CopiedFile(this));
        copy.file = (HostBackedFile) copier.<OpenFile>copy(file);
        return copy;
    }

    private byte[] hostPage(long offset) {
        byte[] page = onHost.get(offset);
        if (page == null) {
            page = new byte[PAGE];
            original.content.read(offset, page, 0, PAGE);
        }
        return page;
    }

    private void setSize(long newSize) {
        size = newSize;
        original.size = newSize;
    }
}
