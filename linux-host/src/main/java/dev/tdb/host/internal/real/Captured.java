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
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A stream of the caller's in place of a standard descriptor. The guest sees a pipe that is always ready. */
final class Captured extends Handle {
    /** What a pipe holds, and so the most that one write takes. */
    private static final int CAPACITY = 1 << 16;

    private final Descriptors descriptors;
    private final FileStatus status;
    private final InputStream in;
    private final OutputStream out;
    private final Unread unread = new Unread();

    /** The rest of the input, once a host program has had to share it. */
    private @Nullable Descriptor shared;

    Captured(Descriptors descriptors, int number, InputStream in, OutputStream out) {
        this.descriptors = descriptors;
        this.status = FileStatus.ownerless(number + 1L, FileStatus.FIFO | 0600);
        this.in = in;
        this.out = out;
    }

    FileStatus status() {
        return status;
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        try {
            return switch (request.op()) {
                case READ ->
                    shared != null ? shared.perform(request, undos) : Reply.of(read(request.integer(1), undos));
                case WRITE -> {
                    int count = Math.min(CAPACITY, request.data().length);
                    out.write(request.data(), 0, count);
                    out.flush();
                    Irreversible.OUTPUT.addTo(undos);
                    yield Reply.of(count);
                }
                case READY -> Reply.of(Readiness.OUT | (available() > 0 ? Readiness.IN : Readiness.HANG_UP));
                case AVAILABLE -> Reply.of(available());
                case STATUS_OF -> Reply.of(status.pack(new Packer()).toBytes());
                case PATH_OF -> Reply.of(ByteStrings.bytes("pipe:[" + status.inode() + "]"));
                case SET_FLAGS -> Reply.DONE;
                case SEEK, READ_AT, WRITE_AT -> Reply.of(Errno.ESPIPE);
                default -> Reply.of(Errno.EINVAL);
            };
        } catch (IOException e) {
            throw Errno.EIO.exception();
        }
    }

    /** Only input can be lent. */
    @Override
    int lend(int flags) {
        if (shared == null) {
            Scratch scratch = descriptors.scratch();
            int file = (int) Sys.call(Call.MEMFD_CREATE, scratch.text("input"), 1);
            int given = unread.size();
            try {
                SavedFile.write(file, 0, unread.take(given, false), scratch);
                SavedFile.write(file, given, in.readAllBytes(), scratch);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            shared = Descriptor.of(descriptors, file, OpenFlags.READ_ONLY);
        }
        return shared.lend(flags);
    }

    @Override
    void close() {
        if (shared != null) {
            shared.close();
        }
    }

    @Override
    Undo closeForNow() {
        return remaining -> {};
    }

    private int available() throws IOException {
        return shared != null ? shared.available() : unread.size() + in.available();
    }

    private byte[] read(int length, Undo.@Nullable Log undos) throws IOException {
        unread.append(in.readNBytes(Math.max(0, length - unread.size())));
        return unread.consumed(unread.take(length, false), undos);
    }
}
