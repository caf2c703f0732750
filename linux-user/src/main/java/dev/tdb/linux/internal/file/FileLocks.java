package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The advisory locks that guests hold. Each is shown to host processes too. Here {@code flock} stands on a byte of its
 * own past any file's end, so that it meets only its own kind.
 */
public final class FileLocks {
    /** The end of a record lock that has none. */
    public static final long END = OutsideHandles.LOCK_END;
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
        if (!isPlain(file) || (lock.exclusive() ? OpenFlags.writes(file.flags()) : OpenFlags.reads(file.flags()))) {
            show(file, lock, kind(lock));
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
        forget(file, range);
        show(file, range, OutsideHandles.Lock.NONE);
    }

    /** A host process's lock that stands in the way of this one. Its owner is a pid, or -1. */
    public @Nullable Lock foreignConflict(OpenFile file, Lock wanted) {
        if (isPlain(file) || !isOnHost(file)) {
            return null;
        }
        OutsideHandles.ForeignLock held = file.outside()
                .handles()
                .testLock(file.handle(), wanted.start(), wanted.end(), kind(wanted), holder(file, wanted));
        return held == null
                ? null
                : new Lock(
                        held.pid(),
                        held.start(),
                        held.length() == 0 ? END : held.start() + held.length(),
                        held.exclusive());
    }

    /** Whether closing a file would cost a process a record lock. */
    public boolean holdsAny(OpenFile file, int pid) {
        if (!locks.isEmpty() && !file.has(OpenFlags.PATH)) {
            for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
                if (held.owner() == pid) {
                    return true;
                }
            }
        }
        return false;
    }

    void releaseAll(OpenFile file, long owner) {
        if (locks.isEmpty() || file.has(OpenFlags.PATH)) {
            return;
        }
        for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
            // The host ends an open file's locks itself, when the last process that shares it has closed it.
            if (held.owner() == owner && (owner > 0 || isPlain(file))) {
                unlock(file, held);
            } else if (held.owner() == owner) {
                forget(file, held);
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
        return cut(locks.getOrDefault(idOf(file), List.of()), range);
    }

    private static List<Lock> cut(List<Lock> all, Lock range) {
        List<Lock> kept = new ArrayList<>();
        for (Lock held : all) {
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

    private void forget(OpenFile file, Lock range) {
        List<Lock> kept = without(file, range);
        if (kept.isEmpty()) {
            locks.remove(idOf(file));
        } else {
            locks.put(idOf(file), kept);
        }
    }

    /** The host sees all guests as one process, so it is not told to unlock what another of them still shares. */
    private void show(OpenFile file, Lock lock, OutsideHandles.Lock kind) {
        if (!isOnHost(file)) {
            return;
        }
        List<Lock> ranges = List.of(lock);
        if (kind == OutsideHandles.Lock.NONE && lock.owner() > 0 && !isPlain(file)) {
            for (Lock held : locks.getOrDefault(idOf(file), List.of())) {
                ranges = held.owner() > 0
                        ? cut(ranges, new Lock(lock.owner(), held.start(), held.end(), false))
                        : ranges;
            }
        }
        for (Lock range : ranges) {
            file.outside().handles().lock(file.handle(), range.start(), range.end(), kind, holder(file, lock));
        }
    }

    private static boolean isPlain(OpenFile file) {
        return file.shared().has(Quirk.ONE_KIND_OF_LOCK);
    }

    private static boolean isOnHost(OpenFile file) {
        return file instanceof RegularFile || (!isPlain(file) && file.isStorage() && file.handle() != Opened.NO_HANDLE);
    }

    private static OutsideHandles.Lock kind(Lock lock) {
        return lock.exclusive() ? OutsideHandles.Lock.EXCLUSIVE : OutsideHandles.Lock.SHARED;
    }

    private static OutsideHandles.Holder holder(OpenFile file, Lock lock) {
        if (lock.owner() > 0 || isPlain(file)) {
            return OutsideHandles.Holder.PROCESS;
        }
        return lock.start() == WHOLE_FILE ? OutsideHandles.Holder.WHOLE_FILE : OutsideHandles.Holder.OPEN_FILE;
    }

    private static FileId idOf(OpenFile file) {
        if (file instanceof HostBackedFile backed) {
            return backed.id();
        }
        if (file instanceof PlaceFile place) {
            return isPlain(file) ? file.status().id() : place.id();
        }
        return new FileId(OpenFile.GUEST_DEVICE, file.serial());
    }
}
