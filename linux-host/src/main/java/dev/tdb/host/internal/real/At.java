package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Processor;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/**
 * A path as Linux's {@code *at} calls take it. It lasts for one request.
 *
 * @param folder a descriptor, or {@link Sys#HERE}
 * @param name the address of a path from there
 * @param self the descriptor that the path stands for, or -1
 */
record At(int folder, long name, int self) {
    static final int AT_SYMLINK_NOFOLLOW = 0x100;

    private static final int PATH_MAX = 4096;

    static At absolute(String path, Scratch scratch) {
        return new At(Sys.HERE, scratch.text(path), -1);
    }

    /** Goes down a path that is too long for one call in several. */
    static At of(HostPath path, Descriptors descriptors) {
        Scratch scratch = descriptors.scratch();
        int folder = path.folder() == Opened.NO_HANDLE
                ? Sys.HERE
                : descriptors.get(path.folder()).fd();
        if (path.isHandle()) {
            return new At(Sys.HERE, scratch.text(Sys.link(folder)), folder);
        }
        String rest = path.relative();
        for (int cut; rest.length() >= PATH_MAX && (cut = rest.lastIndexOf('/', PATH_MAX - 1)) > 0; ) {
            At part = new At(folder, scratch.text(rest.substring(0, cut)), -1);
            folder = descriptors.inPassing(part.open(OpenFlags.PATH | OpenFlags.FOLDER, 0));
            rest = ".".concat(rest.substring(cut));
        }
        return new At(folder, scratch.text(rest), -1);
    }

    /** The flag for a call that follows a last link unless told not to. */
    int linkFlag(boolean follow) {
        return follow || self >= 0 ? 0 : AT_SYMLINK_NOFOLLOW;
    }

    /** The address of one path for both parts, for a call that takes no folder. */
    long joined(Scratch scratch) {
        return folder == Sys.HERE
                ? name
                : scratch.text(Sys.link(folder) + "/" + ByteStrings.of(Native.getString(name)));
    }

    FileStatus status(boolean follow, Scratch scratch) {
        return Statuses.read(folder, name, linkFlag(follow), scratch);
    }

    /** The status, or null if it cannot be had. */
    @Nullable
    FileStatus find(boolean follow, Scratch scratch) {
        try {
            return status(follow, scratch);
        } catch (ErrnoException e) {
            return null;
        }
    }

    /** A descriptor that no host program inherits. */
    int open(int flags, int mode) {
        return (int) Sys.call(Call.OPENAT, folder, name, hostFlags(flags), mode);
    }

    long hostFlags(int flags) {
        int own = (flags & OpenFlags.PATH) != 0 ? 0 : OpenFlags.NO_TERMINAL;
        int kept = self >= 0 ? flags & ~OpenFlags.NO_FOLLOW : flags;
        return Processor.HOST.openFlags(kept | own | OpenFlags.CLOSE_ON_EXEC);
    }

    String readLink(Scratch scratch) {
        long target = scratch.reserve(PATH_MAX);
        long length = self >= 0
                ? Sys.call(Call.READLINKAT, self, scratch.words(0), target, PATH_MAX)
                : Sys.call(Call.READLINKAT, folder, name, target, PATH_MAX);
        return ByteStrings.of(Native.getBytes(target, (int) length));
    }

    /** The path with no link, "." or ".." in it. */
    String realPath(Descriptors descriptors) {
        int found = descriptors.inPassing(open(OpenFlags.PATH, 0));
        return absolute(Sys.link(found), descriptors.scratch()).readLink(descriptors.scratch());
    }
}
