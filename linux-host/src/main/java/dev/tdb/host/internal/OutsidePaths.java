package dev.tdb.host.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The host's files by name. Paths are absolute byte strings, and modes have had the umask applied. */
public final class OutsidePaths {
    /**
     * A name in a folder.
     *
     * @param name a byte string
     * @param inode the file's number
     * @param type the type bits of its mode
     */
    public record Listed(String name, long inode, int type) {}

    /**
     * A file system's size in bytes.
     *
     * @param total all of it
     * @param free what is unused
     * @param available what this user may still use
     */
    public record Space(long total, long free, long available) {}

    private final Journal journal;

    OutsidePaths(Journal journal) {
        this.journal = journal;
    }

    public Opened open(String path, int flags, int mode) {
        return Opened.unpack(unpack(Request.of(HostOp.OPEN, path, flags, mode)));
    }

    public FileStatus status(String path, boolean follow) {
        return FileStatus.unpack(unpack(Request.of(HostOp.STATUS, path, follow ? 1 : 0)));
    }

    /** The status, or null if it cannot be had. */
    public @Nullable FileStatus find(String path, boolean follow) {
        Reply reply = journal.exchange(Request.of(HostOp.STATUS, path, follow ? 1 : 0));
        return reply.value() < 0 ? null : FileStatus.unpack(new Unpacker(reply.data()));
    }

    public List<Listed> list(String path) {
        Unpacker in = unpack(Request.of(HostOp.LIST, path));
        List<Listed> names = new ArrayList<>();
        while (in.hasMore()) {
            names.add(new Listed(in.text(), in.number(), in.integer()));
        }
        return names;
    }

    public String readLink(String path) {
        return ByteStrings.of(ask(Request.of(HostOp.READ_LINK, path)));
    }

    /** The path of an existing file with no link, "." or ".." in it. */
    public String realPath(String path) {
        return ByteStrings.of(ask(Request.of(HostOp.REAL_PATH, path)));
    }

    /** Checks the rights given as a sum of 4 to read, 2 to write and 1 to execute. */
    public void access(String path, int rights) {
        ask(Request.of(HostOp.ACCESS, path, rights));
    }

    public Space space(String path) {
        Unpacker in = unpack(Request.of(HostOp.SPACE, path));
        return new Space(in.number(), in.number(), in.number());
    }

    public void makeFolder(String path, int mode) {
        ask(Request.of(HostOp.MAKE_FOLDER, path, mode));
    }

    public void makeFifo(String path, int mode) {
        ask(Request.of(HostOp.MAKE_FIFO, path, mode));
    }

    public void remove(String path, boolean folder) {
        ask(Request.of(HostOp.REMOVE, path, folder ? 1 : 0));
    }

    public void rename(String from, String to) {
        ask(Request.of(HostOp.RENAME, to).with(ByteStrings.bytes(from)));
    }

    public void link(String existing, String path) {
        ask(Request.of(HostOp.LINK, path).with(ByteStrings.bytes(existing)));
    }

    public void symlink(String target, String path) {
        ask(Request.of(HostOp.SYMLINK, path).with(ByteStrings.bytes(target)));
    }

    public void setMode(String path, int mode) {
        ask(Request.of(HostOp.SET_MODE, path, mode));
    }

    /** Sets the owner and group; -1 leaves one as it is. */
    public void setOwner(String path, int uid, int gid, boolean follow) {
        ask(Request.of(HostOp.SET_OWNER, path, uid, gid, follow ? 1 : 0));
    }

    public void setTimes(String path, Instant accessed, Instant modified, boolean follow) {
        ask(Request.of(
                HostOp.SET_TIMES,
                path,
                accessed.getEpochSecond(),
                accessed.getNano(),
                modified.getEpochSecond(),
                modified.getNano(),
                follow ? 1 : 0));
    }

    private Unpacker unpack(Request request) {
        return new Unpacker(ask(request));
    }

    private byte[] ask(Request request) {
        return journal.exchange(request).orThrow().data();
    }
}
