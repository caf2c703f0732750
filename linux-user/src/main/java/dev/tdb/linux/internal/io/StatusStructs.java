package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;

/** The structs in which a guest is told of files. */
final class StatusStructs {
    private static final int STATX_SIZE = 256;

    private static final int TYPE_SHIFT = 12;

    private static final List<String> STAT_FIELDS =
            List.of(("st_dev st_ino st_mode st_nlink st_uid st_gid st_rdev st_size"
                            + " st_blksize st_blocks st_atime st_atime_nsec st_mtime st_mtime_nsec"
                            + " st_ctime st_ctime_nsec")
                    .split(" "));

    private StatusStructs() {}

    static Struct stat(Layout layout, FileStatus status) {
        Instant accessed = status.accessed();
        Instant modified = status.modified();
        Instant changed = status.changed();
        Struct struct = layout.create()
                .setAll(
                        STAT_FIELDS,
                        status.device(),
                        status.inode(),
                        status.mode(),
                        status.links(),
                        status.uid(),
                        status.gid(),
                        status.specialDevice(),
                        status.size(),
                        status.details().blockSize(),
                        status.details().sectors(),
                        accessed.getEpochSecond(),
                        accessed.getNano(),
                        modified.getEpochSecond(),
                        modified.getNano(),
                        changed.getEpochSecond(),
                        changed.getNano());
        boolean large = (status.size() | status.inode()) >>> (Integer.SIZE - 1) != 0;
        if (large && (struct.getSigned("st_size") != status.size() || struct.get("st_ino") != status.inode())) {
            throw Errno.EOVERFLOW.exception();
        }
        return struct;
    }

    /** {@code struct statx} is the same on every ABI but for the byte order. */
    static byte[] statx(AbiTable table, FileStatus status) {
        ByteBuffer out = ByteBuffer.allocate(STATX_SIZE).order(table.byteOrder());
        FileStatus.Details details = status.details();
        out.putInt(details.known()).putInt(details.blockSize()).putLong(details.attributes());
        out.putInt(status.links()).putInt(status.uid()).putInt(status.gid());
        out.putShort((short) status.mode()).putShort((short) 0);
        out.putLong(status.inode())
                .putLong(status.size())
                .putLong(details.sectors())
                .putLong(details.knownAttributes());
        for (Instant time : List.of(status.accessed(), details.born(), status.changed(), status.modified())) {
            out.putLong(time.getEpochSecond()).putInt(time.getNano()).putInt(0);
        }
        for (long device : new long[] {status.specialDevice(), status.device()}) {
            out.putInt((int) ((device >> 8 & 0xfff) | (device >> 32 & ~0xfff)));
            out.putInt((int) ((device & 0xff) | (device >> 12 & 0xffffff00L)));
        }
        return out.putLong(details.mount()).array();
    }

    static Struct statfs(AbiTable table, Layout layout, OutsidePaths.Space space) {
        boolean little = table.byteOrder().equals(ByteOrder.LITTLE_ENDIAN);
        return layout.create()
                .set("f_type", space.type())
                .set("f_bsize", space.blockSize())
                .set("f_frsize", space.fragmentSize())
                .set("f_blocks", space.blocks())
                .set("f_bfree", space.free())
                .set("f_bavail", space.available())
                .set("f_files", space.files())
                .set("f_ffree", space.freeFiles())
                .set("f_fsid", little ? space.id() : Long.rotateLeft(space.id(), Integer.SIZE))
                .set("f_namelen", space.nameLength())
                .set("f_flags", space.flags());
    }

    /** A {@code linux_dirent64}; or the older record, whose numbers are longs and whose type comes last. */
    static byte[] dirent(AbiTable table, boolean wide, OutsidePaths.Listed entry, long next) {
        int word = wide ? Long.BYTES : table.wordSize();
        int length = (2 * word + Short.BYTES + entry.name().length() + 2 + word - 1) & -word;
        ByteBuffer out = ByteBuffer.allocate(length).order(table.byteOrder());
        if (word == Long.BYTES) {
            out.putLong(entry.inode()).putLong(next);
        } else {
            out.putInt((int) entry.inode()).putInt((int) next);
        }
        out.putShort((short) length);
        byte type = (byte) (entry.type() >> TYPE_SHIFT);
        if (wide) {
            out.put(type);
        } else {
            out.put(length - 1, type);
        }
        return out.put(ByteStrings.bytes(entry.name())).array();
    }
}
