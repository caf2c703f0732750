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
 * @param details what else {@code statx} says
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
        Instant changed,
        Details details)
        implements Packable {
    public static final int TYPE_MASK = 0170000;
    public static final int FIFO = 0010000;
    public static final int CHARACTER_DEVICE = 0020000;
    public static final int FOLDER = 0040000;
    public static final int BLOCK_DEVICE = 0060000;
    public static final int REGULAR = 0100000;
    public static final int SYMLINK = 0120000;
    public static final int SOCKET = 0140000;

    /** Marks a packed mode as one that details follow. Format 1 has none, and may pack several files in a row. */
    private static final int HAS_DETAILS = 1 << 16;

    /**
     * The rest of a file's status.
     *
     * @param known the {@code STATX_} bits of the fields that the file system has
     * @param sectors the space that it takes, in units of 512 bytes
     * @param blockSize the best size for a transfer
     * @param born when it was made
     * @param attributes its {@code STATX_ATTR_} bits
     * @param knownAttributes those that the file system has
     * @param mount the id of its mount
     */
    public record Details(
            int known, long sectors, int blockSize, Instant born, long attributes, long knownAttributes, long mount) {
        private static final int BASIC = 0x7ff;
        private static final int BLOCK = 4096;

        /** What follows from a file's size, if it has no holes. */
        static Details plain(int mode, long size) {
            long sectors = (mode & TYPE_MASK) == SYMLINK ? 0 : (size + BLOCK - 1) / BLOCK * (BLOCK / 512);
            return new Details(BASIC, sectors, BLOCK, Instant.EPOCH, 0, 0, 0);
        }
    }

    /** A status with plain details. */
    public FileStatus(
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
        this(
                device,
                inode,
                mode,
                links,
                uid,
                gid,
                specialDevice,
                size,
                accessed,
                modified,
                changed,
                Details.plain(mode, size));
    }

    /** The status of something that exists only in the guest. */
    public static FileStatus virtual(long device, long inode, int mode, Identity owner, long special, long size) {
        Instant never = Instant.EPOCH;
        return new FileStatus(device, inode, mode, 1, owner.uid(), owner.gid(), special, size, never, never, never);
    }

    /** The status of something that is on no device. */
    public static FileStatus ownerless(long inode, int mode) {
        return new FileStatus(0, inode, mode, 1, 0, 0, 0, 0, Instant.EPOCH, Instant.EPOCH, Instant.EPOCH);
    }

    /** A file's time, as near as an instant can tell it. */
    public static Instant time(long seconds, long nanos) {
        return Instant.ofEpochSecond(
                Math.clamp(seconds, Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()),
                Math.floorMod(nanos, 1_000_000_000));
    }

    public int type() {
        return mode & TYPE_MASK;
    }

    public FileStatus withSize(long bytes) {
        return new FileStatus(
                device, inode, mode, links, uid, gid, specialDevice, bytes, accessed, modified, changed, details);
    }

    public FileId id() {
        return new FileId(device, inode);
    }

    @Override
    public Packer pack(Packer out) {
        out.number(device).number(inode).number(mode | HAS_DETAILS).number(links);
        out.number(uid).number(gid).number(specialDevice).number(size);
        pack(accessed, out);
        pack(modified, out);
        pack(changed, out);
        out.number(details.known()).number(details.sectors()).number(details.blockSize());
        pack(details.born(), out);
        return out.number(details.attributes())
                .number(details.knownAttributes())
                .number(details.mount());
    }

    static FileStatus of(Reply reply) {
        return reply.object() instanceof FileStatus status ? status : unpack(new Unpacker(reply.data()));
    }

    static FileStatus unpack(Unpacker in) {
        long device = in.number();
        long inode = in.number();
        int marked = in.integer();
        int mode = marked & ~HAS_DETAILS;
        int links = in.integer();
        int uid = in.integer();
        int gid = in.integer();
        long special = in.number();
        long size = in.number();
        return new FileStatus(
                device,
                inode,
                mode,
                links,
                uid,
                gid,
                special,
                size,
                time(in),
                time(in),
                time(in),
                marked == mode
                        ? Details.plain(mode, size)
                        : new Details(
                                in.integer(),
                                in.number(),
                                in.integer(),
                                time(in),
                                in.number(),
                                in.number(),
                                in.number()));
    }

    private static void pack(Instant time, Packer out) {
        out.number(time.getEpochSecond()).number(time.getNano());
    }

    private static Instant time(Unpacker in) {
        return time(in.number(), in.number());
    }
}
