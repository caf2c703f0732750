package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A named pipe. Opening one waits for its other end, so a thread does that, and the FIFO is ready for nothing until
 * then.
 */
final class HostFifo extends HostStream {
    /** How long an end that may not wait gives that thread to find the other. */
    private static final long SETTLE_MILLIS = 50;

    private final Path path;
    private final int flags;
    private final Doorbell doorbell;
    private boolean begun;
    private boolean settled;
    private boolean abandoned;

    HostFifo(Path path, FileStatus status, int flags, Handles handles) throws IOException {
        super(status, handles, -1, true);
        this.path = path;
        this.flags = flags;
        this.doorbell = handles.doorbell();
        path.getFileSystem().provider().checkAccess(path, OpenFlags.reads(flags) ? AccessMode.READ : AccessMode.WRITE);
        Thread thread = new Thread("tdb-fifo") {
            @Override
            public void run() {
                openEnds(status.id());
            }
        };
        thread.setDaemon(true);
        synchronized (this) {
            thread.start();
            while (!begun) {
                Monitors.pause(this, SETTLE_MILLIS);
            }
            if (!settled && (flags & OpenFlags.NON_BLOCKING) != 0) {
                Monitors.pause(this, SETTLE_MILLIS);
            }
        }
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        synchronized (this) {
            boolean hasty = (flags & OpenFlags.NON_BLOCKING) != 0;
            if (!settled && hasty && request.op() == HostOp.READ) {
                // A writer may have come a moment ago, and then this is not the end.
                Monitors.pause(this, SETTLE_MILLIS);
            }
            if (!settled && request.op() != HostOp.STATUS_OF) {
                return switch (request.op()) {
                    case READY -> Reply.of(Readiness.OPENING);
                    case READ -> hasty ? Reply.of(new byte[0]) : Reply.of(Errno.EAGAIN);
                    default -> Reply.of(Errno.EAGAIN);
                };
            }
        }
        return super.perform(request, undos);
    }

    @Override
    synchronized void close() throws IOException {
        abandoned = true;
        if (!settled) {
            // Being both ends for a moment is the only way to end that thread's wait.
            FileChannel both = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
            try (both) {
                Monitors.pause(this, SETTLE_MILLIS);
            }
        }
        super.close();
    }

    private void openEnds(FileId id) {
        synchronized (this) {
            begun = true;
            notifyAll();
        }
        try {
            if (OpenFlags.reads(flags) && OpenFlags.writes(flags)) {
                FileChannel both = FileChannel.open(path, HostFile.access(flags));
                try (both) {
                    connectEnds(HostNames.reach(id).toFile());
                }
            } else {
                connectEnds(path.toFile());
            }
        } catch (IOException e) {
            // With no ends, each transfer fails.
            connect(null, null);
        }
        settle();
        doorbell.ringReady();
    }

    private void connectEnds(File file) throws IOException {
        Inlet in = OpenFlags.reads(flags) ? new Inlet(new FileInputStream(file), false) : null;
        FileOutputStream out = OpenFlags.writes(flags) ? new FileOutputStream(file, true) : null;
        connect(
                in,
                out == null ? null : new Outlet(out, new Outlet.PipeGauge(new FileInputStream(out.getFD())), doorbell));
    }

    private synchronized void settle() {
        settled = true;
        notifyAll();
        if (abandoned) {
            Handles.closeQuietly(this);
        }
    }
}
