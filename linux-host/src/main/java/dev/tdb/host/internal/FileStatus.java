package dev.tdb.host.internal;

import java.time.Instant;

/**
 * What {@code stat} says of a file.
 *
 * @param device the file system, encoded as glibc's {@code makedev} does
 * @param inode the file's number there
 * @param mode its type and permissions
 * @param links how many names it has
 * @param uid its owner
 * @param gid its group
 * @param specialDevice the device that it stands for
 * @param size its bytes
 * @param accessed when it was last read
 * @param modified when it was last written
 * @param changed when its status last changed
 */
public record FileStatus(
        long device,
        long inode,
        int mode,
        int links,
        int uid,
        int gid,
        long specialDevice,
        long size,
        Instant accessed,
        Instant modified,
        Instant changed) {
    public static final int TYPE_MASK = 0170000;
    public static final int FIFO = 0010000;
    public static final int CHARACTER_DEVICE = 0020000;
    public static final int FOLDER = 0040000;
    public static final int BLOCK_DEVICE = 0060000;
    public static final int REGULAR = 0100000;
    public static final int SYMLINK = 0120000;
    public static final int SOCKET = 0140000;

    /** The status of something that exists only in the guest. */
    public static FileStatus virtual(long device, long inode, int mode, Identity owner, long special, long size) {
        Instant never = Instant.EPOCH;
        return new FileStatus(device, inode, mode, 1, owner.uid(), owner.gid(), special, size, never, never, never);
    }

    public int type() {
        return mode & TYPE_MASK;
    }

    public FileId id() {
        return new FileId(device, inode);
    }

    public Packer pack(Packer out) {
        out.number(device).number(inode).number(mode).number(links);
        out.number(uid).number(gid).number(specialDevice).number(size);
        for (Instant time : new Instant[] {accessed, modified, changed}) {
            out.number(time.getEpochSecond()).number(time.getNano());
        }
        return out;
    }

    static FileStatus unpack(Unpacker in) {
        return new FileStatus(
                in.number(),
                in.number(),
                in.integer(),
                in.integer(),
                in.integer(),
                in.integer(),
                in.number(),
                in.number(),
                time(in),
                time(in),
                time(in));
    }

    private static Instant time(Unpacker in) {
        long seconds = Math.max(Instant.MIN.getEpochSecond(), Math.min(in.number(), Instant.MAX.getEpochSecond()));
        return Instant.ofEpochSecond(seconds, Math.floorMod(in.number(), 1_000_000_000));
    }
}
