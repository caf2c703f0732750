package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;

/** Reading, writing, seeking and syncing. */
public final class TransferCalls {
    private static final int POSIX_FADV_NOREUSE = 5;

    private TransferCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "read" -> Transfers.read(call, file(call), buffer(call), Transfers.CURRENT);
            case "write" -> Transfers.write(call, file(call), buffer(call), Transfers.CURRENT);
            case "pread64" -> Transfers.read(call, file(call), buffer(call), offset(call.wideArg(3)));
            case "pwrite64" -> Transfers.write(call, file(call), buffer(call), offset(call.wideArg(3)));
            case "readv" -> Transfers.read(call, file(call), vector(call), Transfers.CURRENT);
            case "writev" -> Transfers.write(call, file(call), vector(call), Transfers.CURRENT);
            case "preadv", "preadv2" -> Transfers.read(call, file(call), vector(call), vectorOffset(call));
            case "pwritev", "pwritev2" -> Transfers.write(call, file(call), vector(call), vectorOffset(call));
            case "lseek" -> narrow(call, seek(call, call.longArg(1), call.intArg(2)));
            case "_llseek" -> {
                long position = seek(call, call.arg(1) << Integer.SIZE | call.arg(2), call.intArg(4));
                call.memory().store(call.arg(3), Long.BYTES, position);
                yield 0;
            }
            case "fsync" -> sync(file(call), false);
            case "fdatasync" -> sync(file(call), true);
            case "sync" -> {
                call.files().syncMappings();
                yield 0;
            }
            case "syncfs" -> {
                file(call);
                yield 0;
            }
            case "sync_file_range" -> hint(file(call).isStorage(), Errno.ESPIPE);
            case "readahead" -> hint(file(call).isStorage(), Errno.EINVAL);
            case "fadvise64", "fadvise64_64" -> advise(call);
            default -> Call.UNKNOWN;
        };
    }

    private static OpenFile file(Call call) {
        return Arguments.file(call, 0);
    }

    private static Buffers buffer(Call call) {
        return Buffers.of(call, call.arg(1), call.longArg(2));
    }

    private static Buffers vector(Call call) {
        return Buffers.vector(call, call.arg(1), call.intArg(2));
    }

    private static long offset(long offset) {
        Arguments.require(offset >= 0 && offset <= Long.MAX_VALUE - Integer.MAX_VALUE);
        return offset;
    }

    /** These calls take the low word first on every ABI. */
    private static long vectorOffset(Call call) {
        long offset = call.table().wordSize() == Long.BYTES ? call.arg(3) : call.arg(4) << Integer.SIZE | call.arg(3);
        boolean extended = call.name().endsWith("2");
        if (extended && call.intArg(5) != 0) {
            throw Errno.EOPNOTSUPP.exception();
        }
        return extended && offset == Transfers.CURRENT ? offset : offset(offset);
    }

    private static long seek(Call call, long offset, int whence) {
        OpenFile file = file(call);
        Arguments.require(whence >= Whence.START && whence <= Whence.HOLE);
        return file.seek(offset, whence);
    }

    private static long narrow(Call call, long position) {
        if (call.table().wordSize() == Integer.BYTES && position > Integer.MAX_VALUE) {
            throw Errno.EOVERFLOW.exception();
        }
        return position;
    }

    private static long sync(OpenFile file, boolean dataOnly) {
        Arguments.require(file.isStorage());
        if (file instanceof HostBackedFile backed) {
            backed.sync(dataOnly);
        }
        return 0;
    }

    private static long advise(Call call) {
        hint(!file(call).isPipe(), Errno.ESPIPE);
        int lengthIndex = Arguments.afterWide(call, 1);
        int advice =
                call.intArg(call.name().endsWith("_64") ? Arguments.afterWide(call, lengthIndex) : lengthIndex + 1);
        return hint(advice >= 0 && advice <= POSIX_FADV_NOREUSE, Errno.EINVAL);
    }

    /** The host is not told of hints, so they can only be refused. */
    private static long hint(boolean valid, Errno otherwise) {
        if (!valid) {
            throw otherwise.exception();
        }
        return 0;
    }
}
