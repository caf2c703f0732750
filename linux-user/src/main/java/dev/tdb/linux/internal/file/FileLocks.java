package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The advisory locks that guests hold. Each is shown to host processes too, as a record lock; {@code flock} stands on a
 * byte of its own past any file's end, so that it meets only other guests of tdb.
 */
public final class FileLocks {
    /** The end of a record lock that has none. */
    public static final long END = Long.MAX_VALUE - 2;
    /** The byte that {@code flock} locks. */
    public static final long WHOLE_FILE = END + 1;

    /**
     * One locked range.
     *
     * @param owner a pid, or {@link #ownerOf} an open file
     * @param start the first byte
     * @param end the byte after the last
     * @param exclusive whether others may not even share it
     */
    public record Lock(long owner, long start, long end, boolean exclusive) {
        boolean overlaps(Lock other) {
            return start < other.end && other.start < end;
        }
    }

    /** Lists are replaced, never changed, so that copies can share them. */
    private final Map<FileId, List<Lock>> locks = new HashMap<>();

    /** For each process that waits for a record lock, the one that holds it. */
    private final Map<Long, Long> waits = new HashMap<>();

    public static long ownerOf(OpenFile file) {
        return -file.serial();
    }

    /** Another owner's lock that stands in the way of this one. */
    public @Nullable Lock conflict(OpenFile file, Lock wanted) {
        for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
            if (held.owner() != wanted.owner() && held.overlaps(wanted) && (held.exclusive() || wanted.exclusive())) {
                return held;
            }
        }
        return null;
    }

    /** Notes whom a process now waits for, if anyone; or EDEADLK if that one waits for it. */
    public void setWaiting(long pid, @Nullable Lock holder) {
        waits.remove(pid);
        if (holder == null || pid < 0) {
            return;
        }
        for (Long next = holder.owner(); next != null; next = waits.get(next)) {
            if (next == pid) {
                throw Errno.EDEADLK.exception();
            }
        }
        waits.put(pid, holder.owner());
    }

    /** Takes a lock that has no {@link #conflict}, or fails with EAGAIN if a host process stands in the way. */
    public void lock(OpenFile file, Lock lock) {
        if (lock.exclusive() ? OpenFlags.writes(file.flags()) : OpenFlags.reads(file.flags())) {
            show(file, lock, lock.exclusive() ? OutsideHandles.Lock.EXCLUSIVE : OutsideHandles.Lock.SHARED);
        }
        long start = lock.start();
        long end = lock.end();
        List<Lock> kept = new ArrayList<>();
        for (Lock held : without(file, lock)) {
            boolean adjoins = held.end() == lock.start() || held.start() == lock.end();
            if (adjoins && held.owner() == lock.owner() && held.exclusive() == lock.exclusive()) {
                start = Math.min(start, held.start());
                end = Math.max(end, held.end());
            } else {
                kept.add(held);
            }
        }
        kept.add(new Lock(lock.owner(), start, end, lock.exclusive()));
        locks.put(idOf(file), kept);
    }

    public void unlock(OpenFile file, Lock range) {
        List<Lock> kept = without(file, range);
        if (kept.isEmpty()) {
            locks.remove(idOf(file));
        } else {
            locks.put(idOf(file), kept);
        }
        show(file, range, OutsideHandles.Lock.NONE);
    }

    void releaseAll(OpenFile file, long owner) {
        if (locks.isEmpty() || file.has(OpenFlags.PATH)) {
            return;
        }
        for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
            if (held.owner() == owner) {
                unlock(file, held);
            }
        }
    }

    FileLocks copy() {
        FileLocks copy = new FileLocks();
        copy.locks.putAll(locks);
        copy.waits.putAll(waits);
        return copy;
    }

    /** The file's locks, with a range cut out of those of its owner. */
    private List<Lock> without(OpenFile file, Lock range) {
        List<Lock> kept = new ArrayList<>();
        for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
            if (held.owner() != range.owner() || !held.overlaps(range)) {
                kept.add(held);
                continue;
            }
            if (held.start() < range.start()) {
                kept.add(new Lock(held.owner(), held.start(), range.start(), held.exclusive()));
            }
            if (held.end() > range.end()) {
                kept.add(new Lock(held.owner(), range.end(), held.end(), held.exclusive()));
            }
        }
        return kept;
    }

    private static void show(OpenFile file, Lock lock, OutsideHandles.Lock kind) {
        if (file instanceof RegularFile regular) {
            regular.handles().lock(regular.handle(), lock.start(), lock.end(), kind);
        }
    }

    private static FileId idOf(OpenFile file) {
        if (file instanceof HostBackedFile backed) {
            return backed.id();
        }
        return file instanceof PlaceFile ? file.status().id() : new FileId(OpenFile.GUEST_DEVICE, file.serial());
    }
}
