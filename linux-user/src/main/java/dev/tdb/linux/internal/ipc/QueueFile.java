package dev.tdb.linux.internal.ipc;

import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.state.Copier;
import org.jspecify.annotations.Nullable;

/** An open {@link PosixQueue}, which can be polled. */
public final class QueueFile extends OpenFile {
    private final String name;
    private PosixQueue queue;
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
