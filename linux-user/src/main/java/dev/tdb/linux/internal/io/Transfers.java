package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** Moves bytes between guest memory and an open file, waiting as the file's flags say. */
public final class Transfers {
    /** The offset that stands for the file's own. */
    static final long CURRENT = -1;

    private Transfers() {}

    static long read(Call call, OpenFile file, Buffers buffers, long offset) {
        requireOffset(call, file, offset);
        if (!OpenFlags.reads(file.flags())) {
            throw Errno.EBADF.exception();
        }
        if (buffers.length() == 0 && !file.isStorage()) {
            return 0;
        }
        if (JobControl.stops(call, file, Signal.SIGTTIN, false)) {
            return call.awaitIo(Call.FOREVER, Restart.IF_ASKED);
        }
        int done = 0;
        try {
            boolean more = true;
            while (more) {
                int wanted = buffers.usable(done, piece(buffers, done), GuestMemory.WRITE);
                byte[] data = offset == CURRENT ? file.read(call, wanted) : file.readAt(offset + done, wanted);
                buffers.put(done, data, data.length);
                done += data.length;
                more = done < buffers.length() && data.length > 0 && file.isStorage();
                more &= data.length == wanted;
            }
            return done;
        } catch (ErrnoException e) {
            return done > 0 ? done : awaitOrFail(call, file, e, false, false);
        }
    }

    static long write(Call call, OpenFile file, Buffers buffers, long offset) {
        requireOffset(call, file, offset);
        if (!OpenFlags.writes(file.flags())) {
            throw Errno.EBADF.exception();
        }
        if (JobControl.stops(call, file, Signal.SIGTTOU, true)) {
            return call.awaitIo(Call.FOREVER, Restart.IF_ASKED);
        }
        int done = (int) call.progress();
        try {
            if (buffers.length() == 0 && file.hearsEmptyWrites()) {
                return file.write(call, new byte[0]);
            }
            while (done < buffers.length()) {
                // A stream takes little at a time, and the rest would be copied for nothing.
                boolean whole = file.isStorage() || (file.takesRecords() && !call.has(Quirk.PLAIN_SOCKETS));
                int most = whole ? piece(buffers, done) : Math.min(piece(buffers, done), 1 << 18);
                byte[] data = buffers.take(done, buffers.usable(done, most, GuestMemory.READ));
                int count = offset == CURRENT ? file.write(call, data) : writeAt(call, file, offset + done, data);
                done += count;
                if (count == 0 || file.takesRecords() || (count < data.length && file.isStorage())) {
                    break;
                }
            }
            return done;
        } catch (ErrnoException e) {
            if (e.errno() == Errno.EPIPE && !file.takesRecords()) {
                call.raise(Signal.SIGPIPE);
            }
            return stalled(call, file, e, done, true, false);
        }
    }

    /** Ends an attempt that has moved {@code done} bytes and then failed: waits for the rest, or returns that count. */
    public static long stalled(Call call, OpenFile file, ErrnoException e, int done, boolean writing, boolean hasty) {
        if (done > 0 && (call.interrupted() || !mayWait(call, file, e, hasty))) {
            return done;
        }
        call.setProgress(done);
        return awaitOrFail(call, file, e, writing, hasty);
    }

    /** Waits if the failure is EAGAIN and the call may block, and otherwise throws it. */
    public static long awaitOrFail(Call call, OpenFile file, ErrnoException e, boolean writing, boolean hasty) {
        if (!mayWait(call, file, e, hasty)) {
            throw e;
        }
        long patience = file.patience(writing);
        return patience == Call.FOREVER
                ? call.awaitIo(file.readyAt(call), Restart.IF_ASKED)
                : call.awaitIo(call.deadlineAfter(patience), Restart.NEVER);
    }

    /** As the file's own {@code writeAt}, within {@code RLIMIT_FSIZE}. */
    static int writeAt(Call call, OpenFile file, long offset, byte[] data) {
        boolean limited = file.isStorage() && !call.has(Quirk.LAX_FILE_ARGUMENTS);
        return file.writeAt(
                offset,
                limited && file instanceof HostBackedFile backed ? backed.withinLimit(call, offset, data) : data);
    }

    private static void requireOffset(Call call, OpenFile file, long offset) {
        if (offset != CURRENT && !file.isStorage() && !call.has(Quirk.LAX_FILE_ARGUMENTS)) {
            throw Errno.ESPIPE.exception();
        }
    }

    private static boolean mayWait(Call call, OpenFile file, ErrnoException e, boolean hasty) {
        boolean patienceLeft = !call.timedOut() || file.readyAt(call) != Call.FOREVER;
        return e.errno() == Errno.EAGAIN && !hasty && !file.has(OpenFlags.NON_BLOCKING) && patienceLeft;
    }

    private static int piece(Buffers buffers, int done) {
        return Math.min(buffers.length() - done, OutsideHandles.MAX_TRANSFER);
    }
}
