package dev.tdb.linux.internal.ipc;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An open {@link PosixQueue}, which can be polled. */
public final class QueueFile extends OpenFile {
    private final String name;
    private PosixQueue queue;
    private int position;
    private PosixQueue.@Nullable Listener listener;

    public QueueFile(SharedFiles shared, int flags, String name, PosixQueue queue) {
        super(shared, flags);
        this.name = name;
        this.queue = queue;
    }

    public PosixQueue queue() {
        return queue;
    }

    /** Sets the queue's listener, until it has been told or this file is closed. */
    public void listen(PosixQueue.Listener wanted) {
        listener = wanted;
        queue.listener = wanted;
    }

    /** Reading gives a line about the queue. */
    @Override
    public byte[] read(Caller call, int length) {
        if (call.has(Quirk.OPEN_IPC)) {
            return super.read(call, length);
        }
        PosixQueue.Listener told = queue.listener;
        Signal signal = told == null ? null : told.signal();
        String line = String.format(
                Locale.ROOT,
                "QSIZE:%-10d NOTIFY:%-5d SIGNO:%-5d NOTIFY_PID:%-6d\n",
                queue.bytes(),
                told == null || signal != null ? 0 : told.cookie().isEmpty() ? 1 : 2,
                signal == null ? 0 : call.table().number(signal),
                told == null ? 0 : told.pid());
        int from = Math.min(position, line.length());
        position = from + Math.min(length, line.length() - from);
        return ByteStrings.bytes(line.substring(from, position));
    }

    @Override
    public FileStatus status() {
        return shared().system().quirks().has(Quirk.OPEN_IPC)
                ? super.status()
                : guestStatus(serial(), FileStatus.REGULAR | queue.access.mode(), 0);
    }

    @Override
    public int ready(Caller call, int wanted) {
        return (queue.count() > 0 ? Readiness.IN : 0) | (queue.isFull() ? 0 : Readiness.OUT);
    }

    @Override
    public long edges() {
        return queue.changes();
    }

    @Override
    public String name() {
        return "/" + name;
    }

    @Override
    protected void close() {
        if (listener != null && listener.equals(queue.listener)) {
            queue.listener = null;
        }
    }

    @Override
    protected void adopt(Copier copier) {
        queue = copier.copy(queue);
    }
}
