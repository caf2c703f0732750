package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Undo;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * All that is needed to open a file again that the guest has only read. A walk of a tree leaves one for each file, so
 * it is far smaller than the handle was.
 */
record ClosedFile(
        Descriptors descriptors,
        int number,
        int flags,
        int folder,
        String name,
        int mode,
        long device,
        long inode,
        long born)
        implements Undo {
    static ClosedFile of(StoredFile file, int number, HostPath path) {
        FileStatus status = file.opened();
        Instant born = status.details().born();
        long nanos = TimeUnit.SECONDS.toNanos(born.getEpochSecond()) + born.getNano();
        return new ClosedFile(
                file.descriptors,
                number,
                file.flags(),
                path.folder(),
                path.relative(),
                status.mode(),
                status.device(),
                status.inode(),
                nanos);
    }

    @Override
    public void apply(List<String> remaining) {
        Instant never = Instant.EPOCH;
        FileStatus.Details details = new FileStatus.Details(0, 0, 0, Instant.ofEpochSecond(0, born), 0, 0, 0);
        StoredFile file = new StoredFile(
                descriptors,
                -1,
                flags,
                new FileStatus(device, inode, mode, 1, 0, 0, 0, 0, never, never, never, details));
        descriptors.put(number, file);
        new GuardedUndo(descriptors, () -> name, 0, () -> file.reopenIfSame(new HostPath(folder, name, name)))
                .apply(remaining);
    }

    @Override
    public Runnable suspend() {
        return descriptors.suspendClosing(number, this);
    }

    @Override
    public long bytes() {
        return 2L * Long.SIZE + name.length();
    }
}
