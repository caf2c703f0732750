package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.time.Instant;

/** Asks {@code statx}, whose answer has one layout on every host. */
final class Statuses {
    private static final int SIZE = 256;
    private static final int AT_EMPTY_PATH = 0x1000;
    private static final int AT_NO_AUTOMOUNT = 0x800;

    /** The basic fields, the birth time and the mount's id. */
    private static final int WANTED = 0x1fff;

    private static final int STATX_BTIME = 0x800;

    private Statuses() {}

    static FileStatus of(int descriptor, Scratch scratch) {
        return read(descriptor, scratch.words(0), AT_EMPTY_PATH, scratch);
    }

    static FileStatus read(int folder, long name, int flags, Scratch scratch) {
        long at = scratch.reserve(SIZE);
        Sys.check(Sys.attempt(Call.STATX, folder, name, flags | AT_NO_AUTOMOUNT, WANTED, at, 0));
        int known = Native.getInt(at) & WANTED;
        FileStatus.Details details = new FileStatus.Details(
                known,
                Native.getLong(at + 48),
                Native.getInt(at + 4),
                (known & STATX_BTIME) == 0 ? Instant.EPOCH : time(at + 80),
                Native.getLong(at + 8),
                Native.getLong(at + 56),
                Native.getLong(at + 144));
        return new FileStatus(
                device(at + 136),
                Native.getLong(at + 32),
                Native.getShort(at + 28),
                Native.getInt(at + 16),
                Native.getInt(at + 20),
                Native.getInt(at + 24),
                device(at + 128),
                Native.getLong(at + 40),
                time(at + 64),
                time(at + 112),
                time(at + 96),
                details);
    }

    private static Instant time(long address) {
        return FileStatus.time(Native.getLong(address), Native.getInt(address + Long.BYTES));
    }

    private static long device(long address) {
        long major = Integer.toUnsignedLong(Native.getInt(address));
        long minor = Integer.toUnsignedLong(Native.getInt(address + Integer.BYTES));
        return (major & ~0xfffL) << 32 | (major & 0xfff) << 8 | (minor & ~0xffL) << 12 | (minor & 0xff);
    }
}
