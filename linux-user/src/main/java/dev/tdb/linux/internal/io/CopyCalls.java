package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PipeEnd;
import dev.tdb.linux.internal.file.PlaceFile;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** Calls that move bytes from one file to another. */
public final class CopyCalls {
    private static final int CHUNK = 1 << 16;
    private static final int SPLICE_F_NONBLOCK = 2;
    private static final int SPLICE_F_ALL = 15;

    /** One side of a copy: a file, and where the guest keeps its offset if the file's own is not to be used. */
    private record Side(Call call, OpenFile file, long pointer, int size) {
        long offset() {
            long offset = call.memory().load(pointer, size);
            Arguments.require(offset >= 0 && offset <= Long.MAX_VALUE - CHUNK);
            return offset;
        }

        boolean isOffsetInPipe() {
            return pointer != 0 && file.isPipe();
        }

        long start() {
            return pointer != 0 ? offset() : file.seek(0, Whence.CURRENT);
        }

        void advance(int count) {
            call.memory().store(pointer, size, offset() + count);
        }
    }

    private CopyCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "sendfile" -> send(call, call.table().wordSize());
            case "sendfile64" -> send(call, Long.BYTES);
            case "copy_file_range" -> {
                Side from = side(call, 0, call.arg(1));
                Side to = side(call, 2, call.arg(3));
                if (from.file() instanceof PlaceFile
                        || (to.file() instanceof PlaceFile && !call.has(Quirk.LAX_FILE_ARGUMENTS))) {
                    throw Errno.EISDIR.exception();
                }
                Arguments.require(call.intArg(5) == 0
                        && from.file().isStorage()
                        && to.file().isStorage());
                if (!call.has(Quirk.LAX_FILE_ARGUMENTS)) {
                    checkRanges(from, to, call.longArg(4));
                }
                yield copy(call, from, to, call.longArg(4), true, false);
            }
            case "splice" -> {
                Side from = side(call, 0, call.arg(1));
                Side to = side(call, 2, call.arg(3));
                Arguments.check(call, (call.intArg(5) & ~SPLICE_F_ALL) == 0);
                if (!call.has(Quirk.LAX_FILE_ARGUMENTS) && (from.isOffsetInPipe() || to.isOffsetInPipe())) {
                    throw Errno.ESPIPE.exception();
                }
                Arguments.check(
                        call, !to.file().has(OpenFlags.APPEND) || to.file().isPipe());
                Arguments.require((from.file().isPipe() || to.file().isPipe()) && !isSamePipe(from, to));
                yield copy(call, from, to, call.longArg(4), true, (call.intArg(5) & SPLICE_F_NONBLOCK) != 0);
            }
            case "tee" -> {
                Side from = side(call, 0, 0);
                Side to = side(call, 1, 0);
                Arguments.check(call, (call.intArg(3) & ~SPLICE_F_ALL) == 0);
                Arguments.require(canPeek(call, from.file()) && to.file().isPipe() && !isSamePipe(from, to));
                yield copy(call, from, to, call.longArg(2), false, (call.intArg(3) & SPLICE_F_NONBLOCK) != 0);
            }
            case "vmsplice" -> {
                OpenFile file = Arguments.file(call, 0);
                Arguments.check(call, (call.intArg(3) & ~SPLICE_F_ALL) == 0);
                if (!file.isPipe() && !call.has(Quirk.LAX_FILE_ARGUMENTS)) {
                    throw Errno.EBADF.exception();
                }
                Buffers buffers = Buffers.vector(call, call.arg(1), call.longArg(2));
                yield OpenFlags.writes(file.flags())
                        ? Transfers.write(call, file, buffers, Transfers.CURRENT)
                        : Transfers.read(call, file, buffers, Transfers.CURRENT);
            }
            default -> Call.UNKNOWN;
        };
    }

    private static long send(Call call, int offsetSize) {
        Side from = new Side(call, Arguments.file(call, 1), call.arg(2), offsetSize);
        Side to = side(call, 0, 0);
        Arguments.require(!(from.file() instanceof PlaceFile));
        Arguments.check(
                call,
                call.longArg(3) >= 0
                        && (!to.file().has(OpenFlags.APPEND) || to.file().isPipe()));
        return copy(call, from, to, call.longArg(3), true, false);
    }

    private static Side side(Call call, int descriptorIndex, long pointer) {
        return new Side(call, Arguments.file(call, descriptorIndex), pointer, Long.BYTES);
    }

    /** What {@code copy_file_range} asks of its files. */
    private static void checkRanges(Side from, Side to, long count) {
        FileStatus source = from.file().status();
        FileStatus target = to.file().status();
        Arguments.require(source.type() == FileStatus.REGULAR && target.type() == FileStatus.REGULAR);
        if (to.file().has(OpenFlags.APPEND)) {
            throw Errno.EBADF.exception();
        }
        if (source.id().equals(target.id())
                && OpenFlags.reads(from.file().flags())
                && OpenFlags.writes(to.file().flags())) {
            long length = Math.min(count < 0 ? Long.MAX_VALUE : count, source.size() - from.start());
            Arguments.require(Math.abs(from.start() - to.start()) >= length);
        }
    }

    private static boolean canPeek(Call call, OpenFile file) {
        return file instanceof PipeEnd
                || (file instanceof StreamFile stream
                        && stream.isPipe()
                        && stream.id().device() != 0
                        && !call.has(Quirk.PLAIN_FILES));
    }

    private static boolean isSamePipe(Side from, Side to) {
        return from.file() instanceof PipeEnd in
                && to.file() instanceof PipeEnd out
                && in.status().id().equals(out.status().id());
    }

    private static long copy(Call call, Side from, Side to, long count, boolean consumes, boolean hasty) {
        if (!OpenFlags.reads(from.file().flags()) || !OpenFlags.writes(to.file().flags())) {
            throw Errno.EBADF.exception();
        }
        long limit = count < 0 ? Integer.MAX_VALUE - CHUNK : Math.min(count, Integer.MAX_VALUE - CHUNK);
        int done = (int) call.progress();
        OpenFile awaited = from.file();
        try {
            while (done < limit) {
                awaited = to.file();
                // What is taken from a stream cannot be put back, so take only what surely has room.
                boolean blind = !from.file().isStorage() && !canPeek(call, from.file());
                if (blind && to.file().ready(call, Readiness.OUT) == 0) {
                    throw Errno.EAGAIN.exception();
                }
                awaited = from.file();
                boolean small = blind && !to.file().isStorage();
                byte[] data = look(call, from, (int) Math.min(small ? GuestMemory.PAGE_SIZE : CHUNK, limit - done));
                awaited = to.file();
                int moved = data.length == 0 ? 0 : put(call, to, data);
                done += moved;
                if (consumes) {
                    consume(call, from, moved);
                }
                if (moved == 0 || !from.file().isStorage()) {
                    break;
                }
            }
            return done;
        } catch (ErrnoException e) {
            if (e.errno() == Errno.EPIPE) {
                call.raise(Signal.SIGPIPE);
            }
            return Transfers.stalled(call, awaited, e, done, true, hasty || (done > 0 && awaited instanceof PipeEnd));
        }
    }

    /** The next bytes, left where they are if that is possible. */
    private static byte[] look(Call call, Side from, int length) {
        OpenFile file = from.file();
        if (from.pointer() != 0 || file.isStorage()) {
            return file.readAt(from.start(), length);
        }
        byte[] next = file.peek(length);
        return next != null ? next : file.read(call, length);
    }

    private static void consume(Call call, Side from, int count) {
        if (from.pointer() != 0) {
            from.advance(count);
        } else if (from.file().isStorage()) {
            from.file().seek(count, Whence.CURRENT);
        } else if (canPeek(call, from.file()) && (count > 0 || call.has(Quirk.PLAIN_FILES))) {
            from.file().read(call, count);
        }
    }

    private static int put(Call call, Side to, byte[] data) {
        if (to.pointer() == 0) {
            return to.file().write(call, data);
        }
        int count = Transfers.writeAt(call, to.file(), to.offset(), data);
        to.advance(count);
        return count;
    }
}
