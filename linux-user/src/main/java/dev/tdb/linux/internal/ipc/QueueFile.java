package dev.tdb.linux.internal.ipc;

import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.host.Readiness;
import dev.tdb.linux.internal.state.Copier;

/** An open {@link PosixQueue}, which can be polled. */
public final class QueueFile extends OpenFile {
    private final String name;
    private PosixQueue queue;

    public QueueFile(SharedFiles shared, int flags, String name, PosixQueue queue) {
        super(shared, flags);
        this.name = name;
        this.queue = queue;
    }

    public PosixQueue queue() {
        return queue;
    }

    @Override
    public int ready(Call call, int wanted) {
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
    protected void adopt(Copier copier) {
        queue = copier.copy(queue);
    }
}
