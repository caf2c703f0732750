package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Stores;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Sys;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Serves the guest's mappings of files. Stores go through a mapping of the host's, the <em>window</em>, so that they
 * change no other byte, never make the file longer, and count for its seals as the guest's mapping would.
 */
final class HostMappings {
    private static final int PROT_READ = 1;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final int MAP_PRIVATE = 2;
    private static final int MADV_POPULATE_WRITE = 23;
    private static final int F_GET_SEALS = 1034;
    private static final int WRITE_SEALS = 0x18;
    private static final long SMALLEST_PAGE = 1 << 12;
    /** A multiple of every host's page size. */
    private static final long GRAIN = 1 << 16;

    /** A range of a file, as it was opened then, at an address. */
    private record Window(FileStatus opened, long start, long end, long address) {}

    private final Descriptors descriptors;
    private final Map<Integer, Window> windows = new HashMap<>();

    HostMappings(Descriptors descriptors) {
        this.descriptors = descriptors;
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        int handle = request.integer(0);
        switch (request.op()) {
            case READ_PAGE -> {
                return Reply.of(readPage(request));
            }
            case MAP -> {
                return Reply.of(map(request, undos) ? 1 : 0);
            }
            case STORE -> store(handle, new Stores(request.number(1), request.data()), undos);
            default -> unmap(handle);
        }
        return Reply.DONE;
    }

    void close() {
        for (int handle : List.copyOf(windows.keySet())) {
            unmap(handle);
        }
    }

    private byte[] readPage(Request request) {
        int handle = request.integer(0);
        if (descriptors.has(handle) && descriptors.get(handle) instanceof StoredFile file && file.isOpen()) {
            return file.read(file.reader(), request.number(1), request.integer(2));
        }
        FileId id = new FileId(request.number(3), request.number(4));
        int place = descriptors.inPassing(
                At.absolute(request.path(), descriptors.scratch()).open(OpenFlags.PATH, 0));
        FileStatus status = Statuses.of(place, descriptors.scratch());
        if (!status.id().equals(id) || status.type() != FileStatus.REGULAR) {
            throw Errno.ESTALE.exception();
        }
        int descriptor = At.absolute(Sys.link(place), descriptors.scratch()).open(OpenFlags.READ_ONLY, 0);
        try {
            long buffer = descriptors.scratch().reserve(request.integer(2));
            return Native.getBytes(
                    buffer, (int) Sys.call(Call.PREAD64, descriptor, buffer, request.number(2), request.number(1)));
        } finally {
            descriptors.locks().close(descriptor, id);
        }
    }

    /** Fails as Linux would, and returns false if stores were wanted and a seal forbids them. */
    private boolean map(Request request, Undo.@Nullable Log undos) {
        int handle = request.integer(0);
        int descriptor = file(handle).fd();
        boolean stores = request.flag(4);
        long seals = stores ? Sys.attempt(Call.FCNTL, descriptor, F_GET_SEALS) : 0;
        if (!stores || (seals > 0 && (seals & WRITE_SEALS) != 0)) {
            int flags = request.flag(3) ? MAP_SHARED : MAP_PRIVATE;
            Sys.call(Call.MUNMAP, Sys.call(Call.MMAP, 0, 1, PROT_READ, flags, descriptor, 0), 1);
            return !stores;
        }
        if (undos != null && !windows.containsKey(handle)) {
            undos.add(remaining -> unmap(handle));
        }
        addressOf(handle, request.number(1), request.number(2));
        return true;
    }

    private void store(int handle, Stores stores, Undo.@Nullable Log undos) {
        StoredFile file = file(handle);
        long address = addressOf(handle, stores.offset(), (long) stores.words() * Long.BYTES);
        int words = writableWords(file, address, stores.offset(), stores.words());
        int length = words * Long.BYTES;
        if (undos != null) {
            byte[] read = Native.getBytes(address, length);
            byte[] old = Arrays.equals(read, new byte[length]) ? new byte[0] : read;
            long bytes = (long) old.length + stores.packed().length;
            undos.add(new GuardedUndo(descriptors, file::shownPath, bytes, () -> takeBack(handle, stores, old)));
        }
        merge(address, stores, words);
    }

    /** Restores each run of stored bytes that the file still holds whole, and tells whether that was all. */
    private boolean takeBack(int handle, Stores stores, byte[] old) {
        if (!descriptors.has(handle) || !file(handle).isOpen()) {
            return true;
        }
        StoredFile file = file(handle);
        int length = stores.words() * Long.BYTES;
        byte[] now = file.read(file.fd(), stores.offset(), length);
        Stores restored = new Stores(stores.offset(), new byte[stores.packed().length]);
        boolean all = true;
        for (int start = 0, end = 0; start < length; start = ++end) {
            while (end < length && stores.has(end)) {
                end++;
            }
            boolean intact =
                    start == end || (end <= now.length && Arrays.equals(now, start, end, stores.packed(), start, end));
            all &= intact;
            for (int at = start; intact && at < end; at++) {
                restored.set(at, at < old.length ? old[at] : 0);
            }
        }
        boolean wasMapped = windows.containsKey(handle);
        try {
            store(handle, restored, null);
        } finally {
            if (!wasMapped) {
                unmap(handle);
            }
        }
        descriptors.identities().noteRewritten(file.opened());
        return all;
    }

    /** A word in which one byte changes may be a flag, which goes after what it announces. */
    private static void merge(long address, Stores stores, int words) {
        if (words > 0 && stores.isSolid()) {
            Native.putBytes(address, stores.packed(), words * Long.BYTES);
            return;
        }
        int flags = 0;
        for (int word = 0; word < words; word++) {
            long mask = stores.mask(word);
            if (Long.bitCount(mask) > Byte.SIZE) {
                Native.mergeLong(address + (long) word * Long.BYTES, stores.word(word), mask);
            } else if (mask != 0) {
                flags++;
            }
        }
        for (int word = words - 1; flags > 0; word--) {
            long mask = stores.mask(word);
            if (Long.bitCount(mask) == Byte.SIZE) {
                Native.mergeLong(address + (long) word * Long.BYTES, stores.word(word), mask);
                flags--;
            }
        }
    }

    /**
     * How many words can be written with no SIGBUS, which would end the JVM: fewer if the file has been cut off, and
     * ENOSPC if it has a hole there that cannot be filled.
     */
    private static int writableWords(StoredFile file, long address, long offset, int words) {
        long result = -Errno.EINVAL.number();
        for (long page = SMALLEST_PAGE; Sys.is(result, Errno.EINVAL) && page <= GRAIN; page *= 4) {
            long length = (address & (page - 1)) + (long) words * Long.BYTES;
            result = Sys.attempt(Call.MADVISE, address & -page, length, MADV_POPULATE_WRITE, 0, 0, 0);
        }
        if (result == 0) {
            return words;
        }
        int left = Math.clamp(Math.ceilDiv(file.size() - offset, Long.BYTES), 0, words);
        if (left < words) {
            return left == 0 ? 0 : writableWords(file, address, offset, left);
        }
        // Linux before 5.14 cannot be asked.
        if (!Sys.is(result, Errno.EINVAL)) {
            throw Errno.ENOSPC.exception();
        }
        return words;
    }

    @SuppressWarnings("ReferenceEquality") // A handle that was opened again has a new status, even if an equal one.
    private long addressOf(int handle, long offset, long length) {
        StoredFile file = file(handle);
        Window window = windows.get(handle);
        if (window == null || window.opened != file.opened() || offset < window.start || offset + length > window.end) {
            long start = Math.min(offset & -GRAIN, window == null ? Long.MAX_VALUE : window.start);
            long end = Math.max(offset + length, window == null ? 0 : window.end);
            // One that is outgrown a page at a time would otherwise be made again each time.
            end = (end + (window == null || end == window.end ? 0 : (end - start) / 2) + GRAIN - 1) & -GRAIN;
            long address = Sys.call(Call.MMAP, 0, end - start, PROT_READ_WRITE, MAP_SHARED, file.fd(), start);
            unmap(handle);
            window = new Window(file.opened(), start, end, address);
            windows.put(handle, window);
        }
        return window.address + offset - window.start;
    }

    private void unmap(int handle) {
        Window window = windows.remove(handle);
        if (window != null) {
            Sys.call(Call.MUNMAP, window.address, window.end - window.start);
        }
    }

    private StoredFile file(int handle) {
        if (descriptors.get(handle) instanceof StoredFile file) {
            return file;
        }
        throw Errno.ENODEV.exception();
    }
}
