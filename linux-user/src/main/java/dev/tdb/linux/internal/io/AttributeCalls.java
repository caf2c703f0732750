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
import java.time.Instant;

/** Changing a file's mode, owner, times and size. */
public final class AttributeCalls {
    private static final int AT_FLAGS = Arguments.AT_SYMLINK_NOFOLLOW | Arguments.AT_EMPTY_PATH;
    private static final long UTIME_NOW = (1 << 30) - 1;
    private static final long UTIME_OMIT = (1 << 30) - 2;
    private static final long NANOS = 1_000_000_000;
    private static final int FALLOC_FL_KEEP_SIZE = 1;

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
            case "getxattr", "setxattr", "listxattr", "removexattr" -> refuseExtended(named(), true);
            case "lgetxattr", "lsetxattr", "llistxattr", "lremovexattr" ->
                refuseExtended(Arguments.place(call, 0, Use.CHANGE_LINK), false);
            case "fgetxattr", "fsetxattr", "flistxattr", "fremovexattr" -> refuseExtended(own(), true);
            default -> {
                return Call.UNKNOWN;
            }
        }
        return 0;
    }

    private Place named() {
        return Arguments.place(call, 0, Use.CHANGE);
    }

    private Place own() {
        return new Place.Open(Arguments.file(call, 0));
    }

    private Place at(int flags) {
        return Arguments.placeAt(
                call, 0, Arguments.follows(Arguments.only(flags, AT_FLAGS)) ? Use.CHANGE : Use.CHANGE_LINK, flags);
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
        FileStatus old = call.files().resolver().status(place, Arguments.follows(flags));
        Instant accessed = time(address, 0, old.accessed());
        Instant modified = time(address, 1, old.modified());
        if (!isGuestsOwn(place)) {
            paths.setTimes(PathResolver.hostPath(place), accessed, modified, Arguments.follows(flags));
        }
    }

    /** One of two times, each in seconds and, but for {@code utime}, a fraction. */
    private Instant time(long address, int index, Instant old) {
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
        if (fraction == UTIME_NOW || fraction == UTIME_OMIT) {
            return fraction == UTIME_OMIT
                    ? old
                    : Instant.ofEpochSecond(0, call.files().outside().clock(Outside.Clock.REALTIME));
        }
        Arguments.require(fraction >= 0 && fraction < NANOS);
        long seconds = call.memory().load(at, word);
        long limit = Long.MAX_VALUE / NANOS - 1;
        return Instant.ofEpochSecond(
                word == Integer.BYTES ? (int) seconds : Math.max(-limit, Math.min(seconds, limit)), fraction);
    }

    private void truncateNamed(long size) {
        Arguments.require(size >= 0);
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

    /** The JDK cannot reserve space, so the file only gets its size. */
    private void allocate(long offset, long length) {
        OpenFile file = Arguments.file(call, 0);
        Arguments.require(offset >= 0 && length > 0);
        if ((call.intArg(1) & ~FALLOC_FL_KEEP_SIZE) != 0) {
            throw Errno.EOPNOTSUPP.exception();
        }
        if (!OpenFlags.writes(file.flags()) || !file.isStorage()) {
            throw (file.isStorage() ? Errno.EBADF : Errno.ESPIPE).exception();
        }
        if (offset + length < 0) {
            throw Errno.EFBIG.exception();
        }
        if (call.intArg(1) == 0 && offset + length > file.status().size()) {
            truncate(file, offset + length);
        }
    }

    /** As on a file system without extended attributes. */
    private void refuseExtended(Place place, boolean follow) {
        call.files().resolver().status(place, follow);
        throw Errno.EOPNOTSUPP.exception();
    }
}
