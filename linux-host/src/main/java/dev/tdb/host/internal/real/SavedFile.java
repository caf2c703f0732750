package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file that is about to lose its last name or descriptor, held in memory so that it can be made again. */
final class SavedFile {
    private final Descriptors descriptors;
    private final Scratch scratch;
    private final FileStatus status;

    /** A regular file's bytes, or a link's target. */
    private final byte[] content;

    private final Map<String, byte[]> attributes;

    /** What {@code /proc} called a file without a name. */
    private final String label;

    private SavedFile(Descriptors descriptors, At path, FileStatus status, String label) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.status = status;
        this.label = label;
        this.content = switch (status.type()) {
            case FileStatus.SYMLINK -> ByteStrings.bytes(path.readLink(scratch));
            case FileStatus.REGULAR -> read(path);
            default -> new byte[0];
        };
        this.attributes = new ExtendedAttributes(path, false, scratch).all();
    }

    /** Null if the file is too large, cannot be read, or is of a kind that cannot be made again. */
    static @Nullable SavedFile of(At path, FileStatus status, Descriptors descriptors) {
        return save(descriptors, path, status, "");
    }

    /** Null, too, if it is no regular file. */
    static @Nullable SavedFile ofNameless(StoredFile file) {
        FileStatus status = file.status();
        At self = new At(Sys.HERE, file.scratch.text(Sys.link(file.fd())), file.fd());
        return status.type() == FileStatus.REGULAR ? save(file.descriptors, self, status, file.shownPath()) : null;
    }

    static void write(int descriptor, long offset, byte[] bytes, Scratch scratch) {
        long buffer = scratch.bytes(bytes);
        for (long done = 0; done < bytes.length; ) {
            done += Sys.call(Call.PWRITE64, descriptor, buffer + done, bytes.length - done, offset + done);
        }
    }

    FileStatus status() {
        return status;
    }

    /** A link's target. */
    byte[] target() {
        if (status.type() != FileStatus.SYMLINK) {
            throw Errno.EINVAL.exception();
        }
        return content;
    }

    /** A handle that passes for the file, and has a copy in memory. */
    StoredFile openCopy(int flags) {
        if (status.type() != FileStatus.REGULAR) {
            throw Errno.ESTALE.exception();
        }
        int copy = descriptors.inPassing(Sys.call(Call.MEMFD_CREATE, scratch.text("tdb"), 1));
        write(copy, 0, content, scratch);
        int fd = At.absolute(Sys.link(copy), scratch).open(OpenFlags.READ_WRITE | (flags & OpenFlags.APPEND), 0);
        return new StoredFile(descriptors, fd, flags, status);
    }

    long bytes() {
        long bytes = content.length;
        for (byte[] value : attributes.values()) {
            bytes += value.length;
        }
        return bytes;
    }

    /** Makes the file at a path, unless something is there by now. */
    boolean restore(At path) {
        if (path.find(false, scratch) != null) {
            return false;
        }
        switch (status.type()) {
            case FileStatus.SYMLINK ->
                Sys.call(Call.SYMLINKAT, scratch.text(ByteStrings.of(content)), path.folder(), path.name());
            case FileStatus.FOLDER -> Sys.call(Call.MKDIRAT, path.folder(), path.name(), 0700);
            case FileStatus.REGULAR -> {
                int flags = OpenFlags.WRITE_ONLY | OpenFlags.CREATE | OpenFlags.EXCLUSIVE;
                write(descriptors.inPassing(path.open(flags, 0600)), 0, content, scratch);
            }
            default -> Sys.call(Call.MKNODAT, path.folder(), path.name(), status.type() | 0600, status.specialDevice());
        }
        succeed(path, descriptors.holding(status));
        return true;
    }

    /** Gives a handle its file again: the one that another handle still has open, or else a copy with no name. */
    void restoreNameless(StoredFile handle) {
        for (StoredFile other : descriptors.holding(status)) {
            if (other.isOpen()) {
                handle.reopen(new At(Sys.HERE, scratch.text(Sys.link(other.fd())), other.fd()));
                return;
            }
        }
        replaceNameless(List.of(handle));
    }

    /** Points handles at a new copy with no name, if possible in the file's folder, where it can be given one. */
    void replaceNameless(List<StoredFile> handles) {
        long made = label.startsWith("/memfd:") ? -1 : temporaryIn(label.substring(0, label.lastIndexOf('/') + 1));
        int copy = descriptors.inPassing(made >= 0 ? made : Sys.call(Call.MEMFD_CREATE, scratch.text("tdb"), 1));
        write(copy, 0, content, scratch);
        succeed(new At(Sys.HERE, scratch.text(Sys.link(copy)), copy), handles);
    }

    private long temporaryIn(String folder) {
        At at = At.absolute(folder, scratch);
        long flags = at.hostFlags(OpenFlags.READ_WRITE | OpenFlags.TEMPORARY | OpenFlags.FOLDER);
        return Sys.attempt(Call.OPENAT, at.folder(), at.name(), flags, 0600);
    }

    /** Makes a new file stand for the lost one. Its mode comes last, since that may keep it from being opened. */
    private void succeed(At path, List<StoredFile> handles) {
        descriptors.identities().replace(status, path.status(false, scratch));
        for (StoredFile handle : handles) {
            handle.reopen(path);
        }
        ExtendedAttributes extended = new ExtendedAttributes(path, false, scratch);
        attributes.forEach(extended::trySet);
        Sys.attempt(Call.FCHOWNAT, path.folder(), path.name(), status.uid(), status.gid(), path.linkFlag(false));
        if (status.type() != FileStatus.SYMLINK) {
            Sys.call(Call.FCHMODAT, path.folder(), path.name(), status.mode() & 07777);
        }
        HostAttributes.setTimes(path, false, status, scratch);
    }

    private static @Nullable SavedFile save(Descriptors descriptors, At path, FileStatus status, String label) {
        if (status.type() == FileStatus.SOCKET
                || (status.type() == FileStatus.REGULAR && status.size() > GuardedUndo.LIMIT)) {
            return null;
        }
        try {
            return new SavedFile(descriptors, path, status, label);
        } catch (ErrnoException e) {
            return null;
        }
    }

    private byte[] read(At path) {
        if (status.size() == 0) {
            return new byte[0];
        }
        int descriptor = path.open(OpenFlags.READ_ONLY | OpenFlags.NON_BLOCKING, 0);
        try {
            long buffer = scratch.reserve(status.size());
            return Native.getBytes(buffer, (int) Sys.call(Call.PREAD64, descriptor, buffer, status.size(), 0));
        } finally {
            descriptors.locks().close(descriptor, status.id());
        }
    }
}
