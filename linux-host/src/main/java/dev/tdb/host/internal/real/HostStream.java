package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A pipe, a terminal, or anything else that may block and has no offset. */
class HostStream extends Handle {

    private final FileStatus status;
    private final Handles handles;
    private final int inheritedAs;
    private final boolean owned;
    private volatile @Nullable Inlet inlet;
    private volatile @Nullable Outlet outlet;

    /** A stream that is not {@code owned} stays open when the guest closes it. */
    HostStream(FileStatus status, Handles handles, int inheritedAs, boolean owned) {
        this.status = status;
        this.handles = handles;
        this.inheritedAs = inheritedAs;
        this.owned = owned;
    }

    /** A terminal or other device, given a channel that proves it can be opened. */
    static HostStream device(Path path, FileStatus status, int flags, FileChannel channel, Handles handles)
            throws IOException {
        try (channel) {
            HostStream stream = new HostStream(status, handles, -1, true);
            // Only java.io can tell how much is there to read.
            File file = HostNames.reach(HostNames.status(path, true).id()).toFile();
            return stream.connect(
                    OpenFlags.reads(flags) ? new Inlet(new FileInputStream(file), true, path) : null,
                    OpenFlags.writes(flags)
                            ? new Outlet(new FileOutputStream(file, true), null, handles.doorbell())
                            : null);
        }
    }

    /** The status of a pipe that has none of its own. */
    static FileStatus pipeStatus(int number) {
        Instant never = Instant.EPOCH;
        return new FileStatus(0, number + 1L, FileStatus.FIFO | 0600, 1, 0, 0, 0, 0, never, never, never);
    }

    final HostStream connect(@Nullable Inlet in, @Nullable Outlet out) {
        inlet = in;
        outlet = out;
        return this;
    }

    @Override
    final int inheritedAs() {
        return inheritedAs;
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        Inlet in = inlet;
        Outlet out = outlet;
        return switch (request.op()) {
            case READ ->
                in == null ? Reply.of(Errno.EBADF) : Reply.of(in.read(request.integer(1), handles.doorbell(), undos));
            case WRITE -> {
                Reply reply = out == null ? Reply.of(Errno.EBADF) : Reply.of(out.write(request.data()));
                Irreversible.OUTPUT.addTo(undos);
                yield reply;
            }
            case READY ->
                Reply.of((out == null ? 0 : out.ready())
                        | (in == null || (request.integer(1) & Readiness.IN) == 0 ? 0 : in.ready(handles.doorbell())));
            case AVAILABLE -> Reply.of(in == null ? 0 : in.available());
            case STATUS_OF -> Reply.of(status.pack(new Packer()).toBytes());
            case PATH_OF -> Reply.of(ByteStrings.bytes(path(request.flag(1))));
            case GET_TERMINAL, SET_TERMINAL, GET_WINDOW, SET_WINDOW -> {
                if (status.type() != FileStatus.CHARACTER_DEVICE) {
                    throw Errno.ENOTTY.exception();
                }
                yield handles.terminals().perform(request, status.id(), inheritedAs, undos);
            }
            case SEEK, READ_AT, WRITE_AT -> Reply.of(Errno.ESPIPE);
            default -> Reply.of(Errno.EINVAL);
        };
    }

    @Override
    void close() throws IOException {
        Inlet in = inlet;
        Outlet out = outlet;
        if (owned && in != null) {
            in.close();
        }
        if (owned && out != null) {
            out.close();
        }
    }

    /** Whether others may read the same input. */
    final boolean mayShareInput() {
        return inheritedAs >= 0 || status.type() == FileStatus.CHARACTER_DEVICE;
    }

    final void rest() {
        Inlet in = inlet;
        if (in != null) {
            in.rest();
        }
    }

    final boolean isOwned() {
        return owned;
    }

    /** Waits for the reader to take what the guest has written. */
    final void drain() {
        Outlet out = outlet;
        if (out != null) {
            out.drain(!owned);
        }
    }

    private String path(boolean shown) throws IOException {
        if (status.device() == 0) {
            return "pipe:[" + status.inode() + "]";
        }
        Path link = inheritedAs >= 0 ? HostNames.descriptor(inheritedAs) : HostNames.reach(status.id());
        return HostNames.bytes(shown ? Files.readSymbolicLink(link) : link);
    }
}
