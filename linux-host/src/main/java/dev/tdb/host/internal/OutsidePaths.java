package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The host's files by name. A path that is only a text is an absolute byte string. Modes have had the umask applied.
 */
public final class OutsidePaths {
    /**
     * A name in a folder.
     *
     * @param name a byte string
     * @param inode the file's number
     * @param type the type bits of its mode, or 0 if the file system does not say
     */
    public record Listed(String name, long inode, int type) {}

    /**
     * What {@code statfs} says of a file system.
     *
     * @param type its magic number
     * @param blockSize the best size for a transfer
     * @param blocks all its blocks
     * @param free those unused
     * @param available those that this user may still use
     * @param files all its inodes
     * @param freeFiles those unused
     * @param id the two ints of its id, the first one low
     * @param nameLength the longest name
     * @param fragmentSize the size of a block in these counts
     * @param flags how it is mounted
     */
    public record Space(
            long type,
            long blockSize,
            long blocks,
            long free,
            long available,
            long files,
            long freeFiles,
            long id,
            long nameLength,
            long fragmentSize,
            long flags) {
        public static final long EXT4 = 0xef53;

        private static final int BLOCK = 4096;

        /** A file system of which only the type and the sizes in bytes are known. */
        public static Space plain(long type, long total, long free, long available) {
            return new Space(type, BLOCK, total / BLOCK, free / BLOCK, available / BLOCK, 0, 0, 0, 255, BLOCK, 0x20);
        }
    }

    private final Journal journal;

    OutsidePaths(Journal journal) {
        this.journal = journal;
    }

    public Opened open(HostPath path, int flags, int mode) {
        return Opened.of(
                journal.exchange(Request.of(HostOp.OPEN, path, flags, mode)).orThrow());
    }

    /** As {@link #open}, but a path that leads into the host's {@code /proc} fails with ELOOP. */
    public Opened openOutsideProc(HostPath path, int flags, int mode) {
        return Opened.of(
                journal.exchange(Request.of(HostOp.OPEN, path, flags, mode, 1)).orThrow());
    }

    public FileStatus status(HostPath path, boolean follow) {
        return FileStatus.of(journal.exchange(Request.of(HostOp.STATUS, path, follow ? 1 : 0))
                .orThrow());
    }

    /** As {@link #status}, but a path that leads into the host's {@code /proc} fails with ELOOP. */
    public FileStatus statusOutsideProc(HostPath path, boolean follow) {
        return FileStatus.of(journal.exchange(Request.of(HostOp.STATUS, path, follow ? 1 : 0, 1))
                .orThrow());
    }

    public FileStatus status(String path, boolean follow) {
        return status(HostPath.of(path), follow);
    }

    /** The status, or null if it cannot be had. */
    public @Nullable FileStatus find(String path, boolean follow) {
        Reply reply = journal.exchange(Request.of(HostOp.STATUS, path, follow ? 1 : 0));
        return reply.value() < 0 ? null : FileStatus.of(reply);
    }

    public List<Listed> list(HostPath path) {
        Unpacker in = unpack(Request.of(HostOp.LIST, path));
        List<Listed> names = new ArrayList<>();
        while (in.hasMore()) {
            names.add(new Listed(in.text(), in.number(), in.integer()));
        }
        return names;
    }

    public String readLink(HostPath path) {
        return ByteStrings.of(ask(Request.of(HostOp.READ_LINK, path)));
    }

    public String readLink(String path) {
        return readLink(HostPath.of(path));
    }

    /** The path of an existing file with no link, "." or ".." in it. */
    public String realPath(String path) {
        return ByteStrings.of(ask(Request.of(HostOp.REAL_PATH, path)));
    }

    /** Checks the rights given as a sum of 4 to read, 2 to write and 1 to execute. */
    public void access(HostPath path, int rights) {
        ask(Request.of(HostOp.ACCESS, path, rights));
    }

    /** Format 1 holds only three sizes. */
    public Space space(HostPath path) {
        Unpacker in = unpack(Request.of(HostOp.SPACE, path));
        long first = in.number();
        long second = in.number();
        long third = in.number();
        if (!in.hasMore()) {
            return Space.plain(Space.EXT4, first, second, third);
        }
        return new Space(
                first,
                second,
                third,
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number());
    }

    public void makeFolder(HostPath path, int mode) {
        ask(Request.of(HostOp.MAKE_FOLDER, path, mode));
    }

    public void makeFifo(HostPath path, int mode) {
        ask(Request.of(HostOp.MAKE_FIFO, path, mode));
    }

    /** The mode has the type's bits too. */
    public void makeNode(HostPath path, int mode, long device) {
        ask(Request.of(HostOp.MAKE_NODE, path, mode, device));
    }

    public void remove(HostPath path, boolean folder) {
        ask(Request.of(HostOp.REMOVE, path, folder ? 1 : 0));
    }

    /** The flags are those of {@code renameat2}. */
    public void rename(HostPath from, HostPath to, int flags) {
        ask((flags == 0 ? Request.of(HostOp.RENAME, to) : Request.of(HostOp.RENAME, to, flags)).from(from));
    }

    public void link(HostPath existing, HostPath path, boolean follow) {
        ask((follow ? Request.of(HostOp.LINK, path, 1) : Request.of(HostOp.LINK, path)).from(existing));
    }

    public void symlink(String target, HostPath path) {
        ask(Request.of(HostOp.SYMLINK, path).with(ByteStrings.bytes(target)));
    }

    public void setMode(HostPath path, int mode) {
        ask(Request.of(HostOp.SET_MODE, path, mode));
    }

    /** Sets the owner and group; -1 leaves one as it is. */
    public void setOwner(HostPath path, int uid, int gid, boolean follow) {
        ask(Request.of(HostOp.SET_OWNER, path, uid, gid, follow ? 1 : 0));
    }

    /** The times are the four numbers that {@code utimensat} takes. */
    public void setTimes(HostPath path, long[] times, boolean follow) {
        ask(Request.of(HostOp.SET_TIMES, path, times[0], times[1], times[2], times[3], follow ? 1 : 0));
    }

    public byte[] attribute(HostPath path, String name, boolean follow) {
        return ask(Request.of(HostOp.ATTRIBUTE, path, follow ? 1 : 0).with(ByteStrings.bytes(name)));
    }

    /** The names of the extended attributes, each with a NUL after it. */
    public byte[] attributeNames(HostPath path, boolean follow) {
        return ask(Request.of(HostOp.ATTRIBUTE, path, follow ? 1 : 0, 1));
    }

    /** A null value removes the attribute. The flags are those of {@code setxattr}. */
    public void setAttribute(HostPath path, String name, byte @Nullable [] value, int flags, boolean follow) {
        Packer out = value == null
                ? new Packer().text(name)
                : new Packer().text(name).bytes(value);
        ask(Request.of(HostOp.SET_ATTRIBUTE, path, follow ? 1 : 0, flags).with(out.toBytes()));
    }

    /** Flushes every file system. */
    public void sync() {
        ask(Request.of(HostOp.SYNC_ALL));
    }

    private Unpacker unpack(Request request) {
        return new Unpacker(ask(request));
    }

    private byte[] ask(Request request) {
        return journal.exchange(request).orThrow().data();
    }
}
