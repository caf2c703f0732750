package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayList;
import java.util.List;

/**
 * Shows one handle's locks to other host processes. Guests' locks are judged against each other inside the guest. The
 * JDK can neither split nor convert a lock, so one that changes is let go and taken again.
 */
final class HostLocks {
    private final List<FileLock> held = new ArrayList<>();

    Reply change(FileChannel reader, FileChannel writer, Request request) throws IOException {
        long start = request.number(1);
        long end = request.number(2);
        OutsideHandles.Lock kind = OutsideHandles.Lock.values()[request.integer(3)];
        List<FileLock> touched = new ArrayList<>();
        for (FileLock lock : List.copyOf(held)) {
            if (lock.isValid() && lock.overlaps(start, end - start)) {
                held.remove(lock);
                touched.add(lock);
                lock.release();
            }
        }
        boolean shared = kind == OutsideHandles.Lock.SHARED;
        boolean granted = kind == OutsideHandles.Lock.NONE || take(shared ? reader : writer, start, end, shared);
        for (FileLock lock : touched) {
            long to = lock.position() + lock.size();
            take(lock.channel(), lock.position(), granted ? start : to, lock.isShared());
            take(lock.channel(), granted ? end : to, to, lock.isShared());
        }
        return granted ? Reply.DONE : Reply.of(Errno.EAGAIN);
    }

    private boolean take(FileChannel channel, long start, long end, boolean shared) throws IOException {
        if (start >= end) {
            return true;
        }
        try {
            FileLock lock = channel.tryLock(start, end - start, shared);
            return lock != null && held.add(lock);
        } catch (OverlappingFileLockException e) {
            // Another guest handle shows a lock here already, and the guest's own table allowed this one.
            return true;
        }
    }
}
