package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.FileOpener;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.quirk.Quirk;
import java.time.Instant;

/** Changing a file's mode, owner, times and size. */
public final class AttributeCalls {
    private static final int AT_FLAGS = Arguments.AT_SYMLINK_NOFOLLOW | Arguments.AT_EMPTY_PATH;
    private static final long UTIME_NOW = (1 << 30) - 1;
    private static final long UTIME_OMIT = (1 << 30) - 2;
    private static final long NANOS = 1_000_000_000;

    private final Call call;
    private final OutsidePaths paths;

    private AttributeCalls(Call call) {
        this.call = call;
        this.paths = call.files().outside().paths();
    }

    public static long serve(Call call) {
        return new AttributeCalls(call).serve();
    }

    private long serve() {
        switch (call.name()) {
            case "chmod" -> setMode(named(), 1);
            case "fchmod" -> setMode(own(), 1);
            case "fchmodat" -> setMode(at(0), 2);
            case "chown", "chown32" -> setOwner(named(), 1, 0);
            case "lchown", "lchown32" ->
                setOwner(Arguments.place(call, 0, Use.CHANGE_LINK), 1, Arguments.AT_SYMLINK_NOFOLLOW);
            case "fchown", "fchown32" -> setOwner(own(), 1, 0);
            case "fchownat" -> setOwner(at(call.intArg(4)), 2, call.intArg(4));
            case "utime", "utimes" -> setTimes(named(), call.arg(1), 0);
            case "futimesat" -> setTimes(call.arg(1) == 0 ? own() : at(0), call.arg(2), 0);
            case "utimensat", "utimensat_time64" ->
                setTimes(call.arg(1) == 0 ? own() : at(call.intArg(3)), call.arg(2), call.intArg(3));
            case "truncate" -> truncateNamed(call.longArg(1));
            case "truncate64" -> truncateNamed(call.wideArg(1));
            case "ftruncate" -> truncate(Arguments.file(call, 0), call.longArg(1));
            case "ftruncate64" -> truncate(Arguments.file(call, 0), call.wideArg(1));
            case "fallocate" -> allocate(call.wideArg(2), call.wideArg(Arguments.afterWide(call, 2)));
            case "getxattr", "setxattr", "listxattr", "removexattr" -> {
                return extended(readsOnly() ? Arguments.place(call, 0, Use.READ) : named(), call.name(), true);
            }
            case "lgetxattr", "lsetxattr", "llistxattr", "lremovexattr" -> {
                return extended(
                        Arguments.place(call, 0, readsOnly() ? Use.READ_LINK : Use.CHANGE_LINK),
                        call.name().substring(1),
                        false);
            }
            case "fgetxattr", "fsetxattr", "flistxattr", "fremovexattr" -> {
                return extended(own(), call.name().substring(1), true);
            }
            default -> {
                return Call.UNKNOWN;
            }
        }
        return 0;
    }

    private Place named() {
        return call.files().resolver().pastLinksToProc(Arguments.place(call, 0, Use.CHANGE), Use.CHANGE);
    }

    private Place own() {
        return new Place.Open(Arguments.file(call, 0));
    }

    private Place at(int flags) {
        Use use = Arguments.follows(Arguments.only(flags, AT_FLAGS)) ? Use.CHANGE : Use.CHANGE_LINK;
        return call.files().resolver().pastLinksToProc(Arguments.placeAt(call, 0, use, flags), use);
    }

    /** Pipes and sockets have attributes that nothing depends on. */
    private static boolean isGuestsOwn(Place place) {
        return place instanceof Place.Open open && open.file().hostPath() == null;
    }

    private void setMode(Place place, int index) {
        if (!isGuestsOwn(place)) {
            paths.setMode(PathResolver.hostPath(place), call.intArg(index) & 07777);
        }
    }

    private void setOwner(Place place, int index, int flags) {
        if (!isGuestsOwn(place)) {
            boolean follow = Arguments.follows(flags) || place instanceof Place.Open;
            paths.setOwner(PathResolver.hostPath(place), id(index), id(index + 1), follow);
        }
    }

    /** An ABI that has {@code chown32} keeps 16-bit ids in the older calls. */
    private int id(int index) {
        boolean narrow =
                call.name().endsWith("chown") && call.table().group("calls").containsKey("chown32");
        return narrow && (short) call.intArg(index) == -1 ? -1 : call.intArg(index);
    }

    private void setTimes(Place place, long address, int flags) {
        boolean follow = Arguments.follows(flags);
        FileStatus old = call.has(Quirk.PLAIN_FILES) ? call.files().resolver().status(place, follow) : null;
        Arguments.require(old != null || call.arg(1) != 0 || flags == 0);
        long[] times = new long[4];
        for (int index = 0; index < 2; index++) {
            readTime(address, index, times);
            if (old != null) {
                settle(times, 2 * index, index == 0 ? old.accessed() : old.modified());
            }
        }
        if (!isGuestsOwn(place)) {
            paths.setTimes(PathResolver.hostPath(place), times, follow);
        }
    }

    /** With {@link Quirk#PLAIN_FILES} the host was told both times outright. */
    private void settle(long[] times, int at, Instant old) {
        long limit = Long.MAX_VALUE / NANOS - 1;
        Instant time = times[at + 1] == UTIME_OMIT
                ? old
                : times[at + 1] == UTIME_NOW
                        ? Instant.ofEpochSecond(0, call.files().outside().clock(Outside.Clock.REALTIME))
                        : Instant.ofEpochSecond(Math.clamp(times[at], -limit, limit), times[at + 1]);
        times[at] = time.getEpochSecond();
        times[at + 1] = time.getNano();
    }

    /** One of two times, each in seconds and, but for {@code utime}, a fraction. */
    private void readTime(long address, int index, long[] times) {
        int word = call.name().endsWith("time64") ? Long.BYTES : call.table().wordSize();
        boolean inNanos = call.name().startsWith("utimensat");
        boolean whole = call.name().equals("utime");
        long at = address + (long) index * word * (whole ? 1 : 2);
        long fraction = UTIME_NOW;
        if (address != 0 && inNanos) {
            // A 32-bit guest leaves the padding of a 64-bit field unset.
            fraction = call.memory().load(at + word, word);
            fraction = call.table().wordSize() == Integer.BYTES ? (int) fraction : fraction;
        } else if (address != 0) {
            fraction = whole
                    ? 0
                    : call.table().layout("timeval").read(call.memory(), at).getSigned("tv_usec");
            Arguments.require(fraction >= 0 && fraction < NANOS / 1000);
            fraction *= 1000;
        }
        times[2 * index + 1] = fraction;
        if (fraction != UTIME_NOW && fraction != UTIME_OMIT) {
            Arguments.require(fraction >= 0 && fraction < NANOS);
            long seconds = call.memory().load(at, word);
            times[2 * index] = word == Integer.BYTES ? (int) seconds : seconds;
        }
    }

    private void truncateNamed(long size) {
        Arguments.require(size >= 0);
        if (!call.has(Quirk.LAX_FILE_ARGUMENTS)) {
            int type = call.files().resolver().status(named(), true).type();
            Arguments.require(type == FileStatus.REGULAR || type == FileStatus.FOLDER);
        }
        int flags = OpenFlags.WRITE_ONLY | OpenFlags.NON_BLOCKING;
        OpenFile file = new FileOpener(call.files())
                .open(PathResolver.WORKING_FOLDER, Arguments.path(call, 0), flags, 0)
                .retain();
        try {
            truncate(file, size);
        } finally {
            file.release();
        }
    }

    private void truncate(OpenFile file, long size) {
        if (size < 0 || !OpenFlags.writes(file.flags()) || !(file instanceof HostBackedFile backed)) {
            throw Errno.EINVAL.exception();
        }
        Arguments.require(!(file instanceof StreamFile stream) || stream.type() == FileStatus.REGULAR);
        if (size > call.limit("RLIMIT_FSIZE") && size > backed.size()) {
            call.raise(Signal.SIGXFSZ);
            throw Errno.EFBIG.exception();
        }
        backed.truncate(size);
    }

    /** {@code fallocate}. */
    private void allocate(long offset, long length) {
        OpenFile file = Arguments.file(call, 0);
        int mode = call.intArg(1);
        Arguments.require(offset >= 0 && length > 0);
        if (call.has(Quirk.PLAIN_FILES)) {
            long size = RoundaboutCalls.allocation(file, mode, offset, length);
            if (size >= 0) {
                truncate(file, size);
            }
            return;
        }
        if (!OpenFlags.writes(file.flags()) || !(file instanceof HostBackedFile backed)) {
            throw (!OpenFlags.writes(file.flags()) ? Errno.EBADF : file.isPipe() ? Errno.ESPIPE : Errno.ENODEV)
                    .exception();
        }
        if (mode == 0 && offset + length > call.limit("RLIMIT_FSIZE") && offset + length > backed.size()) {
            call.raise(Signal.SIGXFSZ);
            throw Errno.EFBIG.exception();
        }
        backed.allocate(mode, offset, length);
    }

    /** As on a file system without extended attributes. */
    private boolean readsOnly() {
        return !call.has(Quirk.PLAIN_FILES)
                && (call.name().endsWith("getxattr") || call.name().endsWith("listxattr"));
    }

    private long extended(Place place, String verb, boolean follow) {
        if (call.has(Quirk.PLAIN_FILES)) {
            call.files().resolver().status(place, follow);
            throw Errno.EOPNOTSUPP.exception();
        }
        return ExtendedCalls.serve(call, place, verb, follow);
    }
}
