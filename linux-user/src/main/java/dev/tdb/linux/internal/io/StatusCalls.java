package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.PlaceFile;
import dev.tdb.linux.internal.quirk.Quirk;

/** Calls that ask about a file without changing it. */
public final class StatusCalls {
    private static final int AT_EACCESS = 0x200;
    private static final int AT_NO_AUTOMOUNT = 0x800;
    private static final int AT_STATX_SYNC = 0x6000;
    private static final int STATUS_FLAGS =
            Arguments.AT_SYMLINK_NOFOLLOW | Arguments.AT_EMPTY_PATH | AT_NO_AUTOMOUNT | AT_STATX_SYNC;

    private StatusCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "stat", "stat64" -> stat(call, Arguments.place(call, 0, Use.READ), true, 1);
            case "lstat", "lstat64" -> stat(call, Arguments.place(call, 0, Use.READ_LINK), false, 1);
            case "fstat", "fstat64" -> stat(call, own(call), true, 1);
            case "fstatat64" -> {
                int flags = Arguments.only(call.intArg(3), STATUS_FLAGS);
                yield stat(call, placeAt(call, flags), Arguments.follows(flags), 2);
            }
            case "statx" -> {
                int flags = Arguments.only(call.intArg(2), STATUS_FLAGS);
                Arguments.check(call, (flags & AT_STATX_SYNC) != AT_STATX_SYNC && call.intArg(3) >= 0);
                FileStatus status =
                        call.files().resolver().statusOfGiven(placeAt(call, flags), Arguments.follows(flags));
                call.writeBytes(call.arg(4), StatusStructs.statx(call.table(), status));
                yield 0;
            }
            case "access" -> access(call, Arguments.place(call, 0, Use.READ), call.intArg(1), true);
            case "faccessat" -> access(call, placeAt(call, 0), call.intArg(2), true);
            case "faccessat2" -> {
                int allowed = Arguments.AT_SYMLINK_NOFOLLOW | Arguments.AT_EMPTY_PATH | AT_EACCESS;
                int flags = Arguments.only(call.intArg(3), allowed);
                yield access(call, placeAt(call, flags), call.intArg(2), Arguments.follows(flags));
            }
            case "readlink" -> readLink(call, Arguments.place(call, 0, Use.READ_LINK), 1);
            case "readlinkat" -> readLink(call, Arguments.placeAt(call, 0, Use.READ_LINK, Arguments.AT_EMPTY_PATH), 2);
            case "statfs", "statfs64" -> space(call, Arguments.place(call, 0, Use.READ));
            case "fstatfs", "fstatfs64" -> space(call, own(call));
            case "getdents", "getdents64" -> list(call);
            default -> Call.UNKNOWN;
        };
    }

    private static Place placeAt(Call call, int flags) {
        return Arguments.placeAt(call, 0, Arguments.follows(flags) ? Use.READ : Use.READ_LINK, flags);
    }

    private static Place own(Call call) {
        return new Place.Open(call.files().getAny(call.intArg(0)));
    }

    private static long stat(Call call, Place place, boolean follow, int bufferIndex) {
        Layout layout = call.table().layout(call.name().endsWith("64") ? "stat64" : "stat");
        StatusStructs.stat(layout, call.files().resolver().statusOfGiven(place, follow))
                .write(call.memory(), call.arg(bufferIndex));
        return 0;
    }

    private static long access(Call call, Place place, int rights, boolean follow) {
        Arguments.only(rights, 7);
        boolean onHost = place instanceof Place.OnHost
                || (place instanceof Place.Open open && open.file().hostPath() != null);
        FileStatus status = onHost && follow ? null : call.files().resolver().status(place, follow);
        if (status == null || (onHost && status.type() != FileStatus.SYMLINK)) {
            call.files().outside().paths().access(PathResolver.hostPath(place), rights);
        } else if ((rights & ~(status.mode() >> 6)) != 0) {
            throw Errno.EACCES.exception();
        }
        return 0;
    }

    private static long readLink(Call call, Place place, int bufferIndex) {
        int size = call.intArg(bufferIndex + 1);
        Arguments.require(size > 0);
        String target = call.files().resolver().readLink(place);
        byte[] bytes = ByteStrings.bytes(target.substring(0, Math.min(size, target.length())));
        call.writeBytes(call.arg(bufferIndex), bytes);
        return bytes.length;
    }

    private static long space(Call call, Place place) {
        boolean wide = call.name().endsWith("64");
        Layout layout = call.table().layout(wide ? "statfs64" : "statfs");
        Arguments.check(call, !wide || call.arg(1) == layout.size());
        HostPath path = PathResolver.findHostPath(place);
        OutsidePaths.Space space = path == null
                ? OutsidePaths.Space.plain(madeUpType(call, place), 0, 0, 0)
                : call.files().outside().paths().space(path);
        StatusStructs.statfs(call.table(), layout, space).write(call.memory(), call.arg(wide ? 2 : 1));
        return 0;
    }

    /** The magic number of the file system that Linux keeps such a file in. */
    private static long madeUpType(Call call, Place place) {
        if (call.has(Quirk.PLAIN_FILES)) {
            return OutsidePaths.Space.EXT4;
        }
        String name = place instanceof Place.Open open ? open.file().name() : "/proc";
        return name.startsWith("/proc")
                ? 0x9fa0
                : name.startsWith("/dev")
                        ? 0x1cd1
                        : name.startsWith("pipe:") ? 0x50495045 : name.startsWith("socket:") ? 0x534f434b : 0x09041934;
    }

    private static long list(Call call) {
        if (!(Arguments.file(call, 0) instanceof PlaceFile folder)) {
            throw Errno.ENOTDIR.exception();
        }
        PathResolver resolver = call.files().resolver();
        long room = Integer.toUnsignedLong(call.intArg(2));
        long done = 0;
        for (OutsidePaths.Listed entry = folder.entry(resolver); entry != null; entry = folder.entry(resolver)) {
            byte[] record = StatusStructs.dirent(
                    call.table(), call.name().endsWith("64"), entry, folder.seek(0, Whence.CURRENT) + 1);
            if (done + record.length > room) {
                Arguments.require(done > 0);
                break;
            }
            call.writeBytes(call.arg(1) + done, record);
            done += record.length;
            folder.seek(1, Whence.CURRENT);
        }
        return done;
    }
}
