package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PlaceFile;
import dev.tdb.linux.internal.quirk.Quirk;

/** Reading, writing, seeking and syncing. */
public final class TransferCalls {
    private static final int POSIX_FADV_NOREUSE = 5;
    private static final int RWF_DSYNC = 2;
    private static final int RWF_SYNC = 4;
    private static final int RWF_NOWAIT = 8;
    private static final int RWF_APPEND = 16;
    private static final int RWF_ALL = 31;
    private static final int SYNC_FILE_RANGE_ALL = 7;

    private TransferCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "read" -> Transfers.read(call, file(call), buffer(call), Transfers.CURRENT);
            case "write" -> Transfers.write(call, file(call), buffer(call), Transfers.CURRENT);
            case "pread64" -> Transfers.read(call, file(call), buffer(call), offset(call.wideArg(3)));
            case "pwrite64" -> Transfers.write(call, file(call), buffer(call), offset(call.wideArg(3)));
            case "readv" -> Transfers.read(call, file(call), vector(call), Transfers.CURRENT);
            case "writev" -> Transfers.write(call, file(call), vector(call), Transfers.CURRENT);
            case "preadv" -> Transfers.read(call, file(call), vector(call), vectorOffset(call));
            case "pwritev" -> Transfers.write(call, file(call), vector(call), vectorOffset(call));
            case "preadv2", "pwritev2" ->
                withFlags(call, file(call), call.name().equals("pwritev2"));
            case "lseek" -> narrow(call, seek(call, call.longArg(1), call.intArg(2)));
            case "_llseek" -> {
                long position = seek(call, call.arg(1) << Integer.SIZE | call.arg(2), call.intArg(4));
                call.memory().store(call.arg(3), Long.BYTES, position);
                yield 0;
            }
            case "fsync" -> sync(call, file(call), false);
            case "fdatasync" -> sync(call, file(call), true);
            case "sync" -> {
                call.files().syncMappings();
                if (!call.has(Quirk.NO_SYNC)) {
                    call.files().outside().paths().sync();
                }
                yield 0;
            }
            case "syncfs" -> {
                int handle = file(call).handle();
                if (handle != Opened.NO_HANDLE && !call.has(Quirk.NO_SYNC)) {
                    call.files().syncMappings();
                    call.files().outside().handles().sync(handle, OutsideHandles.Flush.FILE_SYSTEM);
                }
                yield 0;
            }
            case "sync_file_range" -> syncRange(call, file(call));
            case "readahead" -> {
                hint(OpenFlags.reads(file(call).flags()) || call.has(Quirk.LAX_FILE_ARGUMENTS), Errno.EBADF);
                Arguments.check(call, !(file(call) instanceof PlaceFile));
                yield hint(file(call).isStorage(), Errno.EINVAL);
            }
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
        if (extended && (call.intArg(5) & (call.has(Quirk.LAX_FILE_ARGUMENTS) ? ~0 : ~RWF_ALL)) != 0) {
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

    private static long sync(Call call, OpenFile file, boolean dataOnly) {
        Arguments.require(file.isStorage());
        if (file instanceof HostBackedFile backed) {
            backed.sync(dataOnly);
        } else if (!call.has(Quirk.NO_SYNC)) {
            Arguments.require(file.handle() != Opened.NO_HANDLE);
            call.files()
                    .outside()
                    .handles()
                    .sync(file.handle(), dataOnly ? OutsideHandles.Flush.DATA : OutsideHandles.Flush.FILE);
        }
        return 0;
    }

    private static long syncRange(Call call, OpenFile file) {
        int lengthIndex = Arguments.afterWide(call, 1);
        long offset = call.wideArg(1);
        long length = call.wideArg(lengthIndex);
        int flags = call.intArg(Arguments.afterWide(call, lengthIndex));
        Arguments.check(
                call, (flags & ~SYNC_FILE_RANGE_ALL) == 0 && offset >= 0 && length >= 0 && offset + length >= 0);
        hint(file.isStorage(), Errno.ESPIPE);
        if (file.handle() != Opened.NO_HANDLE && !call.has(Quirk.NO_SYNC)) {
            call.files().syncMappings();
            call.files().outside().handles().syncRange(file.handle(), offset, length, flags);
        }
        return 0;
    }

    /** The flags of {@code preadv2} and {@code pwritev2} stand for the file's own during the one call. */
    private static long withFlags(Call call, OpenFile file, boolean writes) {
        Buffers buffers = vector(call);
        long offset = vectorOffset(call);
        int asked = call.intArg(5);
        int own = file.flags();
        file.setFlags(own
                | ((asked & RWF_NOWAIT) != 0 ? OpenFlags.NON_BLOCKING : 0)
                | ((asked & RWF_APPEND) != 0 ? OpenFlags.APPEND : 0));
        try {
            long result =
                    writes ? Transfers.write(call, file, buffers, offset) : Transfers.read(call, file, buffers, offset);
            if (writes && (asked & (RWF_SYNC | RWF_DSYNC)) != 0 && file.isStorage()) {
                sync(call, file, (asked & RWF_SYNC) == 0);
            }
            return result;
        } finally {
            file.setFlags(own);
        }
    }

    private static long advise(Call call) {
        hint(!file(call).isPipe(), Errno.ESPIPE);
        int lengthIndex = Arguments.afterWide(call, 1);
        Arguments.check(
                call, (call.name().endsWith("_64") ? call.wideArg(lengthIndex) : call.longArg(lengthIndex)) >= 0);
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
