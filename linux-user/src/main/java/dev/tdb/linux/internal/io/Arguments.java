package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.List;

/** Reads the kinds of argument that many calls share. */
public final class Arguments {
    static final int AT_SYMLINK_NOFOLLOW = 0x100;
    public static final int AT_REMOVEDIR = 0x200;
    public static final int AT_SYMLINK_FOLLOW = 0x400;
    public static final int AT_EMPTY_PATH = 0x1000;

    /** The kernel's names for the bits of {@link OpenFlags} from {@link OpenFlags#CREATE} up. */
    private static final List<String> OPEN_BITS =
            List.of(("O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_NONBLOCK O_DSYNC FASYNC"
                            + " O_DIRECT O_LARGEFILE O_DIRECTORY O_NOFOLLOW O_NOATIME O_CLOEXEC"
                            + " __O_SYNC O_PATH __O_TMPFILE")
                    .split(" ", -1));

    private Arguments() {}

    public static String path(Call call, int index) {
        return ByteStrings.of(call.readString(call.arg(index), PathResolver.PATH_MAX));
    }

    /** The file whose descriptor is this argument. */
    public static OpenFile file(Call call, int index) {
        return call.files().get(call.intArg(index));
    }

    /** The place named by a path relative to the working folder. */
    static Place place(Call call, int index, PathResolver.Use use) {
        return call.files().resolver().resolve(PathResolver.WORKING_FOLDER, path(call, index), use);
    }

    /** The place named by a folder's descriptor and the path after it. */
    static Place placeAt(Call call, int index, PathResolver.Use use, int atFlags) {
        PathResolver resolver = call.files().resolver();
        if ((atFlags & AT_EMPTY_PATH) == 0) {
            return resolver.resolve(call.intArg(index), path(call, index + 1), use);
        }
        return resolver.resolveOrSelf(call.intArg(index), call.arg(index + 1) == 0 ? "" : path(call, index + 1), use);
    }

    /** Whether a call with these {@code AT_} flags follows a link that ends its path. */
    public static boolean follows(int atFlags) {
        return (atFlags & AT_SYMLINK_NOFOLLOW) == 0;
    }

    /** Returns flags that hold only allowed bits; or EINVAL. */
    public static int only(int flags, int allowed) {
        require((flags & ~allowed) == 0);
        return flags;
    }

    public static void require(boolean valid) {
        if (!valid) {
            throw Errno.EINVAL.exception();
        }
    }

    /** As {@link #require}, for a check that {@link Quirk#LAX_FILE_ARGUMENTS} leaves out. */
    static void check(Call call, boolean valid) {
        require(valid || call.has(Quirk.LAX_FILE_ARGUMENTS));
    }

    /** The guest's {@code O_} flags as {@link OpenFlags}. */
    public static int openFlags(AbiTable table, int guestFlags) {
        int flags = guestFlags & OpenFlags.ACCESS_MASK;
        int[] values = table.values("open", OPEN_BITS);
        for (int bit = 0; bit < values.length; bit++) {
            if ((guestFlags & values[bit]) != 0) {
                flags |= OpenFlags.CREATE << bit;
            }
        }
        return flags;
    }

    public static int guestOpenFlags(AbiTable table, int flags) {
        int guestFlags = flags & OpenFlags.ACCESS_MASK;
        int[] values = table.values("open", OPEN_BITS);
        for (int bit = 0; bit < values.length; bit++) {
            if ((flags & OpenFlags.CREATE << bit) != 0) {
                guestFlags |= values[bit];
            }
        }
        return guestFlags;
    }

    /** Flags that may be {@code O_NONBLOCK} and {@code O_CLOEXEC}, as {@link OpenFlags}; or EINVAL. */
    public static int creationFlags(Call call, int guestFlags) {
        AbiTable table = call.table();
        return openFlags(table, only(guestFlags, table.constant("O_NONBLOCK") | table.constant("O_CLOEXEC")));
    }

    /** Gives a new file the lowest free descriptor, and moves its {@link OpenFlags#CLOSE_ON_EXEC} there. */
    public static int install(Call call, OpenFile file) {
        boolean closeOnExec = file.has(OpenFlags.CLOSE_ON_EXEC);
        file.setFlags(file.flags() & ~OpenFlags.CLOSE_ON_EXEC);
        file.retain();
        try {
            return call.files().install(call.files().free(call, 0), file, closeOnExec);
        } finally {
            file.release();
        }
    }

    /** Installs two new files and stores their descriptors, or else closes both. */
    public static long installPair(Call call, OpenFile first, OpenFile second, long address) {
        first.retain();
        second.retain();
        try {
            call.files().free(call, call.files().free(call, 0) + 1);
            call.writeBytes(address, new byte[2 * Integer.BYTES]);
            call.writeInt(address, install(call, first));
            call.writeInt(address + Integer.BYTES, install(call, second));
            return 0;
        } finally {
            first.release();
            second.release();
        }
    }

    /** Where the argument after a 64-bit one lies. */
    static int afterWide(Call call, int index) {
        return index + Long.BYTES / call.table().wordSize();
    }
}
