package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Does what {@code open} does, in the steps that the JDK offers. */
final class HostOpener {
    private final Handles handles;
    private final HostSelf self;

    HostOpener(Handles handles, HostSelf self) {
        this.handles = handles;
        this.self = self;
    }

    static FileAttribute<Set<PosixFilePermission>> permissions(int mode) {
        Set<PosixFilePermission> set = EnumSet.noneOf(PosixFilePermission.class);
        int bit = 0400;
        for (PosixFilePermission permission : PosixFilePermission.values()) {
            if ((mode & bit) != 0) {
                set.add(permission);
            }
            bit >>= 1;
        }
        return PosixFilePermissions.asFileAttribute(set);
    }

    /** Gives a new file the bits that tdb's own umask took away, and those that the JDK cannot pass. */
    void completeMode(Path path, int mode) throws IOException {
        if ((mode & (self.umask() | 07000)) != 0) {
            Files.setAttribute(path, "unix:mode", mode);
        }
    }

    Opened open(Path path, int flags, int mode, Undo.@Nullable Log undos) throws IOException {
        if ((flags & OpenFlags.TEMPORARY) != 0) {
            Path name = path.resolve(".tdb-".concat(HexFormat.of().formatHex(HostSelf.random(8))));
            Opened opened = create(name, flags | OpenFlags.EXCLUSIVE, mode, undos);
            Files.delete(name);
            return opened;
        }
        boolean creates = (flags & OpenFlags.CREATE) != 0;
        boolean exclusive = creates && (flags & OpenFlags.EXCLUSIVE) != 0;
        boolean follow = !exclusive && (flags & OpenFlags.NO_FOLLOW) == 0;
        FileStatus status = creates ? HostNames.find(path, follow) : HostNames.status(path, follow);
        if (status == null) {
            Opened opened = create(path, flags, mode, undos);
            if (undos != null) {
                Path made = path.toRealPath();
                undos.add(remaining -> Files.delete(made));
            }
            return opened;
        }
        if (exclusive) {
            throw Errno.EEXIST.exception();
        }
        if ((flags & OpenFlags.FOLDER) != 0 && status.type() != FileStatus.FOLDER) {
            throw Errno.ENOTDIR.exception();
        }
        return (flags & OpenFlags.PATH) != 0
                ? new Opened(Opened.NO_HANDLE, flags, status)
                : new Opened(openExisting(path, status, flags, undos), flags, status);
    }

    private int openExisting(Path path, FileStatus status, int flags, Undo.@Nullable Log undos) throws IOException {
        switch (status.type()) {
            case FileStatus.SYMLINK -> throw Errno.ELOOP.exception();
            case FileStatus.SOCKET -> throw Errno.ENXIO.exception();
            case FileStatus.FOLDER -> {
                if (OpenFlags.writes(flags) || (flags & OpenFlags.CREATE) != 0) {
                    throw Errno.EISDIR.exception();
                }
                path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
                return Opened.NO_HANDLE;
            }
            case FileStatus.FIFO -> {
                return handles.add(new HostFifo(path, status, flags, handles), undos);
            }
            default -> refuseHostMemory(path, status);
        }
        boolean truncates = (flags & OpenFlags.TRUNCATE) != 0 && OpenFlags.writes(flags);
        Set<OpenOption> options = HostFile.access(flags);
        if (truncates && status.size() == 0) {
            // There is nothing to save for an undo, but the file must get a new time.
            options.add(StandardOpenOption.TRUNCATE_EXISTING);
        }
        FileChannel channel = FileChannel.open(path, options);
        if (!HostFile.suits(status)) {
            return handles.add(HostStream.device(path, status, flags, channel, handles), undos);
        }
        HostFile file = new HostFile(path, status, flags, channel, channel, -1);
        int handle = handles.add(file, undos);
        if (truncates && status.size() > 0) {
            file.perform(Request.of(HostOp.TRUNCATE, handle, 0), undos);
        }
        return handle;
    }

    private Opened create(Path path, int flags, int mode, Undo.@Nullable Log undos) throws IOException {
        Set<OpenOption> options = HostFile.access(flags);
        options.add(StandardOpenOption.WRITE);
        options.add((flags & OpenFlags.EXCLUSIVE) != 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
        FileChannel channel = FileChannel.open(path, options, permissions(mode));
        completeMode(path, mode);
        FileStatus status = HostNames.status(path, true);
        return new Opened(handles.add(new HostFile(path, status, flags, channel, channel, -1), undos), flags, status);
    }

    /** By whatever links it is reached, a process's {@code mem} in {@code /proc} could be the JVM's own. */
    private static void refuseHostMemory(Path path, FileStatus status) throws IOException {
        if (status.size() == 0 && status.mode() == (FileStatus.REGULAR | 0600) && status.links() > 0) {
            FileStatus proc = HostNames.find(Path.of("/proc/self"), true);
            if (proc != null
                    && proc.device() == status.device()
                    && path.toRealPath().endsWith("mem")) {
                throw Errno.EACCES.exception();
            }
        }
    }
}
