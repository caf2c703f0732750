package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/**
 * A pipe, a terminal, a socket, or anything else that may have to wait. Its descriptor may be shared with other
 * processes, so nothing here relies on its being non-blocking, and nothing is read ahead.
 */
class HostStream extends Descriptor {
    private static final int RWF_NOWAIT = 8;
    private static final int SPLICE_F_NONBLOCK = 2;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MSG_NOSIGNAL = 0x4000;

    /** What a pipe that is ready for writing takes without waiting. */
    private static final int PIPE_BUF = 4096;

    private static final int ENDED = Readiness.ERROR | Readiness.HANG_UP | Readiness.INVALID;
    private static final int EVENTS = Readiness.IN | Readiness.PRIORITY | Readiness.OUT | Readiness.PEER_SHUT;

    private final Unread unread = new Unread();

    /** Whether Linux can be told, call by call, not to wait on this file. */
    private boolean takesHaste;

    HostStream(Descriptors descriptors, int fd, int flags, FileStatus opened) {
        super(descriptors, fd, flags, opened);
        this.takesHaste = opened.type() == FileStatus.FIFO;
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        return switch (request.op()) {
            case READ -> Reply.of(read(request.integer(1), undos));
            case WRITE -> {
                long count = write(request.data());
                Irreversible.OUTPUT.addTo(undos);
                yield Reply.of(count);
            }
            case PEEK -> Reply.of(peek(request.integer(1)));
            case READY -> Reply.of(ready(request.integer(1)));
            case UNWATCH -> {
                Sys.call(Call.INOTIFY_RM_WATCH, fd(), request.number(1));
                Irreversible.WATCHES.addTo(undos);
                yield Reply.DONE;
            }
            default -> super.perform(request, undos);
        };
    }

    @Override
    int available() {
        return unread.size() + super.available();
    }

    @Override
    void close() {
        if (isOpen()) {
            descriptors.watcher().forget(fd());
        }
        super.close();
    }

    /** The {@link Readiness} events that hold now, of those wanted and those that need no asking. */
    final int poll(int wanted) {
        long entry = scratch.words(fd() | (long) (wanted & EVENTS) << Integer.SIZE, 0, 0);
        Sys.check(Sys.attempt(Call.PPOLL, entry, 1, entry + Long.BYTES, 0, 0, 0));
        return Native.getShort(entry + Integer.BYTES + Short.BYTES);
    }

    /** Checks a call's result. If that is EAGAIN, a ring follows when the event has come. */
    final long orLater(long result, int event) {
        if (Sys.is(result, Errno.EAGAIN)) {
            descriptors.watcher().watch(fd(), event);
        }
        return Sys.check(result);
    }

    private int ready(int wanted) {
        int events = poll(wanted) | (unread.size() > 0 ? Readiness.IN : 0);
        if ((events & ENDED) == 0 && ((wanted & EVENTS & ~events) != 0 || events == 0)) {
            descriptors.watcher().watch(fd(), wanted & EVENTS & ~events);
        }
        return events;
    }

    private byte[] read(int length, Undo.@Nullable Log undos) {
        if (unread.size() > 0 && unread.size() < length && isOpen() && opened().type() == FileStatus.FIFO) {
            long more = scratch.reserve(length);
            unread.append(Native.getBytes(more, (int)
                    Math.max(0, transfer(Readiness.IN, more, length - unread.size()))));
        }
        if (unread.size() > 0) {
            return unread.consumed(unread.take(length, opened().type() == FileStatus.CHARACTER_DEVICE), undos);
        }
        long buffer = scratch.reserve(length);
        long result = opened().type() == FileStatus.SOCKET
                ? Sys.attempt(Call.RECVFROM, fd(), buffer, length, MSG_DONTWAIT, 0, 0)
                : transfer(Readiness.IN, buffer, length);
        return unread.consumed(Native.getBytes(buffer, (int) orLater(result, Readiness.IN)), undos);
    }

    private byte[] peek(int length) {
        if (unread.size() > 0) {
            byte[] bytes = unread.take(length, false);
            unread.putBack(bytes);
            return bytes;
        }
        long ends = scratch.words(0);
        Sys.call(Call.PIPE2, ends, OpenFlags.CLOSE_ON_EXEC);
        int reading = descriptors.inPassing(Native.getInt(ends));
        int writing = descriptors.inPassing(Native.getInt(ends + Integer.BYTES));
        long count = orLater(Sys.attempt(Call.TEE, fd(), writing, length, SPLICE_F_NONBLOCK), Readiness.IN);
        long buffer = scratch.reserve(count);
        return Native.getBytes(buffer, count == 0 ? 0 : (int) Sys.call(Call.READ, reading, buffer, count));
    }

    private long write(byte[] data) {
        long buffer = scratch.bytes(data);
        long result = opened().type() == FileStatus.SOCKET
                ? Sys.attempt(Call.SENDTO, fd(), buffer, data.length, MSG_DONTWAIT | MSG_NOSIGNAL, 0, 0)
                : transfer(Readiness.OUT, buffer, data.length);
        return orLater(result, Readiness.OUT);
    }

    private long transfer(int event, long buffer, int length) {
        boolean reading = event == Readiness.IN;
        Call plain = reading ? Call.READ : Call.WRITE;
        if (takesHaste) {
            long vector = scratch.words(buffer, length);
            long result = Sys.attempt(reading ? Call.PREADV2 : Call.PWRITEV2, fd(), vector, 1, -1, 0, RWF_NOWAIT);
            if (!Sys.is(result, Errno.EOPNOTSUPP) && !Sys.is(result, Errno.ENOSYS)) {
                return result;
            }
            takesHaste = false;
        }
        if ((Sys.attempt(Call.FCNTL, fd(), F_GETFL, 0, 0, 0, 0) & OpenFlags.NON_BLOCKING) != 0) {
            return Sys.attempt(plain, fd(), buffer, length, 0, 0, 0);
        }
        long done = 0;
        while (poll(event) != 0) {
            long result = Sys.attempt(plain, fd(), buffer + done, reading ? length : Math.min(PIPE_BUF, length - done));
            if (result <= 0) {
                return done > 0 ? done : result;
            }
            done += result;
            if (reading || done == length) {
                return done;
            }
        }
        return done > 0 ? done : -Errno.EAGAIN.number();
    }
}
