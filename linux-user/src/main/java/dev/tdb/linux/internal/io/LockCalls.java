package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.FileLocks;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.quirk.Quirk;
import org.jspecify.annotations.Nullable;

/** Advisory locks: {@code flock}, and the record locks of {@code fcntl}. */
final class LockCalls {
    private static final int LOCK_SH = 1;
    private static final int LOCK_EX = 2;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;
    /** Nothing tells when a host process lets go of a lock, so a waiting guest asks again this often. */
    static final long RETRY_NANOS = 10_000_000;

    private LockCalls() {}

    static long lockWhole(Call call) {
        OpenFile file = Arguments.file(call, 0);
        int operation = call.intArg(1) & ~LOCK_NB;
        Arguments.require(operation == LOCK_SH || operation == LOCK_EX || operation == LOCK_UN);
        FileLocks.Lock lock = new FileLocks.Lock(
                FileLocks.ownerOf(file), FileLocks.WHOLE_FILE, FileLocks.WHOLE_FILE + 1, operation == LOCK_EX);
        // As in Linux, the old lock goes before the new one is tried.
        if (!call.isRetry()) {
            unlock(call, file, lock);
        }
        return operation == LOCK_UN ? 0 : take(call, file, lock, (call.intArg(1) & LOCK_NB) == 0);
    }

    static long lockRecord(Call call, OpenFile file, String command) {
        AbiTable table = call.table();
        boolean byOpenFile = command.startsWith("F_OFD");
        Layout layout = table.layout(byOpenFile || command.endsWith("64") ? "flock64" : "flock");
        Struct request = layout.read(call.memory(), call.arg(2));
        long type = request.get("l_type");
        boolean exclusive = type == table.constant("F_WRLCK");
        boolean unlocks = type == table.constant("F_UNLCK");
        Arguments.require(exclusive || unlocks || type == table.constant("F_RDLCK"));
        Arguments.require(!byOpenFile || request.get("l_pid") == 0);
        FileLocks.Lock lock = range(call, file, request, byOpenFile ? FileLocks.ownerOf(file) : call.pid(), exclusive);
        if (command.contains("GETLK")) {
            Arguments.require(!unlocks);
            FileLocks locks = call.files().shared().locks();
            FileLocks.Lock held = locks.conflict(file, lock);
            describe(table, held != null ? held : locks.foreignConflict(file, lock), request);
            request.write(call.memory(), call.arg(2));
            return 0;
        }
        if (unlocks) {
            return unlock(call, file, lock);
        }
        if (!(exclusive ? OpenFlags.writes(file.flags()) : OpenFlags.reads(file.flags()))) {
            throw Errno.EBADF.exception();
        }
        return take(call, file, lock, command.contains("LKW"));
    }

    private static FileLocks.Lock range(Call call, OpenFile file, Struct request, long owner, boolean exclusive) {
        long whence = request.get("l_whence");
        Arguments.require(whence <= Whence.END);
        long base = whence == Whence.START
                ? 0
                : whence == Whence.CURRENT
                        ? file.seek(0, Whence.CURRENT)
                        : file.status().size();
        long length = request.getSigned("l_len");
        long start = base + request.getSigned("l_start") + Math.min(length, 0);
        long first = request.getSigned("l_start");
        boolean overflows =
                first > Long.MAX_VALUE - base || (length > 0 && start >= 0 && length - 1 > Long.MAX_VALUE - start);
        if (overflows && !call.has(Quirk.LAX_FILE_ARGUMENTS)) {
            throw Errno.EOVERFLOW.exception();
        }
        Arguments.require(start >= 0 && start < FileLocks.END && length != Long.MIN_VALUE);
        long end = length == 0 ? FileLocks.END : start + Math.min(Math.abs(length), FileLocks.END - start);
        return new FileLocks.Lock(owner, start, end, exclusive);
    }

    private static void describe(AbiTable table, FileLocks.@Nullable Lock held, Struct answer) {
        answer.set("l_type", table.constant(held == null ? "F_UNLCK" : held.exclusive() ? "F_WRLCK" : "F_RDLCK"));
        if (held != null) {
            answer.set("l_whence", Whence.START).set("l_start", held.start()).set("l_pid", Math.max(-1, held.owner()));
            answer.set("l_len", held.end() == FileLocks.END ? 0 : held.end() - held.start());
        }
    }

    private static long unlock(Call call, OpenFile file, FileLocks.Lock range) {
        call.files().shared().locks().unlock(file, range);
        call.wakeIo();
        return 0;
    }

    private static long take(Call call, OpenFile file, FileLocks.Lock lock, boolean waits) {
        FileLocks locks = call.files().shared().locks();
        FileLocks.Lock holder = locks.conflict(file, lock);
        locks.setWaiting(lock.owner(), waits && !call.interrupted() ? holder : null);
        try {
            if (holder != null) {
                throw Errno.EAGAIN.exception();
            }
            locks.lock(file, lock);
            call.wakeIo();
            return 0;
        } catch (ErrnoException e) {
            if (!waits || e.errno() != Errno.EAGAIN) {
                throw e;
            }
            return call.awaitIo(holder != null ? Call.FOREVER : call.now() + RETRY_NANOS, Restart.IF_ASKED);
        }
    }
}
