package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Dispositions;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A named pipe that waits for its other end. Linux tells of that only by letting an {@code open} return, so a thread
 * makes one. A reader is open meanwhile; a writer holds only the path.
 */
final class HostFifo extends HostStream {
    private static final long NUDGE_NANOS = 200_000;

    private final Thread opener = new Thread(this::awaitOtherEnd, "tdb-fifo");
    private final int held;
    private volatile long tid;
    private volatile boolean cancelled;
    private volatile boolean returned;
    private volatile long result;
    private boolean opening = true;

    HostFifo(Descriptors descriptors, int fd, int flags, FileStatus opened) {
        super(descriptors, fd, flags, opened);
        this.held = fd;
        Dispositions.prepareInterruption();
        opener.setDaemon(true);
        opener.start();
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        // A writer may have come and gone before the thread began to wait.
        if (opening && (returned || (OpenFlags.reads(flags()) && poll(Readiness.IN) != 0))) {
            settle();
        }
        if (opening && request.op() == HostOp.READY) {
            if (OpenFlags.reads(flags())) {
                descriptors.watcher().watch(fd(), Readiness.IN);
            }
            return Reply.of(Readiness.OPENING);
        }
        return super.perform(request, undos);
    }

    @Override
    void close() {
        if (opening) {
            settle();
        }
        super.close();
    }

    private void settle() {
        cancelled = true;
        while (!returned) {
            if (tid != 0) {
                Sys.attempt(Call.TGKILL, Sys.call(Call.GETPID), tid, Dispositions.INTERRUPTION);
            }
            LockSupport.parkNanos(NUDGE_NANOS);
        }
        opening = false;
        if (result >= 0 && OpenFlags.reads(flags())) {
            Sys.close((int) result);
        } else if (result >= 0) {
            Sys.close(held);
            become((int) result);
            Sys.call(Call.FCNTL, fd(), F_SETFL, OpenFlags.NON_BLOCKING);
        }
    }

    private void awaitOtherEnd() {
        try (Scratch own = new Scratch()) {
            HostSignals.unblockAll(own);
            tid = Sys.call(Call.GETTID);
            At path = At.absolute(Sys.link(held), own);
            long flags = path.hostFlags(flags() & OpenFlags.ACCESS_MASK);
            do {
                result = Sys.once(Call.OPENAT, path.folder(), path.name(), flags, 0, 0, 0);
            } while (Sys.is(result, Errno.EINTR) && !cancelled);
        }
        returned = true;
        descriptors.doorbell().ringReady();
    }
}
