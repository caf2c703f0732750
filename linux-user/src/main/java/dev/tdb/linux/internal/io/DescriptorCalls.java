package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.FileOpener;
import dev.tdb.linux.internal.file.MemoryFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PipeEnd;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.quirk.Quirk;

/** Making, copying, controlling and closing descriptors. */
public final class DescriptorCalls {

    private static final int CLOSE_RANGE_UNSHARE = 2;
    private static final int CLOSE_RANGE_CLOEXEC = 4;
    private static final int MFD_CLOEXEC = 1;
    private static final int MFD_ALLOW_SEALING = 2;
    private static final int MFD_EXECUTION = 8 | 16;
    private static final int MEMFD_NAME_MAX = 249;

    private DescriptorCalls() {}

    public static long serve(Call call) {
        ProcessFiles files = call.files();
        return switch (call.name()) {
            case "open" -> open(call, PathResolver.WORKING_FOLDER, 0, flags(call, 1), call.intArg(2));
            case "openat" -> open(call, call.intArg(0), 1, flags(call, 2), call.intArg(3));
            case "creat" -> {
                int flags = OpenFlags.WRITE_ONLY | OpenFlags.CREATE | OpenFlags.TRUNCATE;
                yield open(call, PathResolver.WORKING_FOLDER, 0, flags, call.intArg(1));
            }
            case "close" -> {
                files.close(call.intArg(0));
                call.wakeIo();
                yield 0;
            }
            case "close_range" -> closeRange(call);
            case "dup" -> duplicate(call, 0, false);
            case "dup2" -> duplicateTo(call, false);
            case "dup3" -> {
                Arguments.require(call.intArg(0) != call.intArg(1));
                yield duplicateTo(
                        call, Arguments.only(call.intArg(2), call.table().constant("O_CLOEXEC")) != 0);
            }
            case "pipe2" -> {
                int direct = call.has(Quirk.LAX_FILE_ARGUMENTS)
                        ? 0
                        : call.intArg(1) & call.table().constant("O_DIRECT");
                PipeEnd in = PipeEnd.create(files.shared(), Arguments.creationFlags(call, call.intArg(1) & ~direct));
                PipeEnd out = in.reopen(in.flags() | OpenFlags.WRITE_ONLY | (direct == 0 ? 0 : OpenFlags.DIRECT));
                yield Arguments.installPair(call, in, out, call.arg(0));
            }
            case "pipe" -> pipeInRegisters(call);
            case "fcntl", "fcntl64" -> FcntlCalls.serve(call);
            case "flock" -> LockCalls.lockWhole(call);
            case "ioctl" -> ControlCalls.serve(call);
            case "memfd_create" -> createMemoryFile(call);
            case "inotify_init" -> WatchCalls.create(call, 0);
            case "inotify_init1" -> WatchCalls.create(call, call.intArg(0));
            case "inotify_add_watch" -> WatchCalls.add(call);
            case "inotify_rm_watch" -> WatchCalls.remove(call);
            default -> Call.UNKNOWN;
        };
    }

    private static int flags(Call call, int index) {
        return Arguments.openFlags(call.table(), call.intArg(index));
    }

    private static long open(Call call, int folder, int pathIndex, int flags, int mode) {
        ProcessFiles files = call.files();
        if (call.progress() != 0) {
            return awaitOtherEnd(call, (int) call.progress() - 1);
        }
        String path = Arguments.path(call, pathIndex);
        int descriptor = files.free(call, 0);
        OpenFile file;
        try {
            file = new FileOpener(files).open(folder, path, flags, mode);
        } catch (ErrnoException e) {
            if (e.errno() != Errno.EAGAIN || (flags & OpenFlags.NON_BLOCKING) != 0 || call.has(Quirk.PLAIN_FILES)) {
                throw e;
            }
            // Another process has a lease on it, and has now been asked to give that up.
            return call.awaitIo(call.now() + LockCalls.RETRY_NANOS, Restart.IF_ASKED);
        }
        files.install(descriptor, file, (flags & OpenFlags.CLOSE_ON_EXEC) != 0);
        if (file instanceof PseudoTerminal end
                && !end.isMaster()
                && (flags & OpenFlags.NO_TERMINAL) == 0
                && !call.has(Quirk.PLAIN_TERMINALS)) {
            JobControl.acquire(call, end);
        }
        return file instanceof StreamFile stream && stream.isOpening() ? awaitOtherEnd(call, descriptor) : descriptor;
    }

    /** A FIFO gets its descriptor at once, and gives it back if the wait for its other end is given up. */
    private static long awaitOtherEnd(Call call, int descriptor) {
        OpenFile file = call.files().get(descriptor);
        boolean hasty = file.has(OpenFlags.NON_BLOCKING);
        if (!(file instanceof StreamFile stream && stream.isOpening()) || (hasty && OpenFlags.reads(file.flags()))) {
            return descriptor;
        }
        call.setProgress(descriptor + 1L);
        if (hasty || call.interrupted()) {
            call.files().close(descriptor);
            call.setProgress(0);
        }
        if (hasty) {
            throw Errno.ENXIO.exception();
        }
        return call.awaitIo(Call.FOREVER, Restart.IF_ASKED);
    }

    private static long closeRange(Call call) {
        int flags = Arguments.only(call.intArg(2), CLOSE_RANGE_UNSHARE | CLOSE_RANGE_CLOEXEC);
        long first = Integer.toUnsignedLong(call.intArg(0));
        long last = Integer.toUnsignedLong(call.intArg(1));
        Arguments.require(first <= last);
        ProcessFiles files = call.files();
        if ((flags & CLOSE_RANGE_UNSHARE) != 0) {
            files.unshare();
        }
        int from = (int) Math.min(first, ProcessFiles.MAX_DESCRIPTORS);
        for (int next = files.nextUsed(from); next >= 0 && next <= last; next = files.nextUsed(next + 1)) {
            if ((flags & CLOSE_RANGE_CLOEXEC) != 0) {
                files.setCloseOnExec(next, true);
            } else {
                files.close(next);
            }
        }
        call.wakeIo();
        return 0;
    }

    static long duplicate(Call call, int lowest, boolean closeOnExec) {
        OpenFile file = call.files().getAny(call.intArg(0));
        Arguments.require(lowest == 0 || (lowest > 0 && lowest < ProcessFiles.limit(call)));
        return call.files().install(call.files().free(call, lowest), file, closeOnExec);
    }

    private static long duplicateTo(Call call, boolean closeOnExec) {
        OpenFile file = call.files().getAny(call.intArg(0));
        int target = call.intArg(1);
        if (target == call.intArg(0)) {
            return target;
        }
        if (target < 0 || target >= ProcessFiles.limit(call)) {
            throw Errno.EBADF.exception();
        }
        call.wakeIo();
        return call.files().install(target, file, closeOnExec);
    }

    /** The ABIs that still have this call return both descriptors in registers. */
    private static long pipeInRegisters(Call call) {
        call.files().free(call, call.files().free(call, 0) + 1);
        PipeEnd in = PipeEnd.create(call.files().shared(), OpenFlags.READ_ONLY);
        int first = Arguments.install(call, in);
        call.setSecondResult(Arguments.install(call, in.reopen(OpenFlags.WRITE_ONLY)));
        return first;
    }

    private static long createMemoryFile(Call call) {
        int flags = Arguments.only(call.intArg(1), MFD_CLOEXEC | MFD_ALLOW_SEALING | MFD_EXECUTION);
        String name = Arguments.path(call, 0);
        Arguments.require(name.length() <= MEMFD_NAME_MAX);
        int descriptor = call.files().free(call, 0);
        int seals = (flags & MFD_ALLOW_SEALING) != 0 ? 0 : MemoryFile.SEAL_SEAL;
        OpenFile file = new MemoryFile(call.files().shared(), name, seals);
        return call.files().install(descriptor, file, (flags & MFD_CLOEXEC) != 0);
    }
}
