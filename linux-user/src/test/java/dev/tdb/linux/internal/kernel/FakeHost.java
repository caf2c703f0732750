package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import java.util.ArrayList;
import java.util.List;

/** A host with an empty root folder and no processes, whose clocks move only when a test moves them. */
final class FakeHost implements Host {
    static final int PID = 500;

    final List<HostOp> asked = new ArrayList<>();
    long now = 1_000_000_000;
    long processorTime;
    private final Doorbell doorbell = new Doorbell();

    @Override
    public Reply perform(Request request) {
        asked.add(request.op());
        return switch (request.op()) {
            case CLOCK -> Reply.of(request.number(0) == Outside.Clock.CPU.ordinal() ? processorTime : now);
            case RANDOM -> Reply.of(new byte[request.integer(0)]);
            case OBSERVE -> Reply.of(request.number(0));
            case INHERITED, CLOSE -> Reply.DONE;
            case OPEN -> request.path().equals("/") ? Reply.of(rootFolder()) : Reply.of(Errno.ENOENT);
            case SIGNAL -> Reply.of(Errno.ESRCH);
            default -> Reply.of(Errno.ENOENT);
        };
    }

    @Override
    public Doorbell doorbell() {
        return doorbell;
    }

    @Override
    public void close() {
        doorbell.close();
    }

    private static byte[] rootFolder() {
        FileStatus status = FileStatus.virtual(1, 2, FileStatus.FOLDER, root(), 0, 0);
        return new Opened(1, OpenFlags.PATH, status).pack(new Packer()).toBytes();
    }

    static Identity root() {
        return new Identity(PID, 1, PID, 1, 0, 0, List.of(), 0, 0, "/", "fake", 0, List.of());
    }
}
