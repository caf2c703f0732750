package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** tdb's own process: what the host says of it, and its umask and limits. */
final class HostSelf {
    private static final int CLOCK_THREAD_CPUTIME_ID = 3;
    private static final int RLIMIT_NOFILE = 7;

    /** The limits that tdb was started with, before it took every descriptor that it may have. */
    private static final List<Long> LIMITS = claimDescriptors();

    private final Scratch scratch;
    private int umask = -1;

    HostSelf(Scratch scratch) {
        this.scratch = scratch;
    }

    /** A mask of signals that the launcher saw before the JVM changed it. */
    static long signals(String property) {
        return Long.parseUnsignedLong(System.getProperty(property, "0"), 16);
    }

    long clock(Outside.Clock clock) {
        if (clock == Outside.Clock.MONOTONIC) {
            return System.nanoTime();
        }
        if (clock == Outside.Clock.REALTIME) {
            Instant now = Instant.now();
            return TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano();
        }
        long time = scratch.words(0, 0);
        Sys.call(Call.CLOCK_GETTIME, CLOCK_THREAD_CPUTIME_ID, time);
        return TimeUnit.SECONDS.toNanos(Native.getLong(time)) + Native.getLong(time + Long.BYTES);
    }

    byte[] random(int length) {
        long bytes = scratch.reserve(length);
        for (long done = 0; done < length; ) {
            done += Sys.call(Call.GETRANDOM, bytes + done, length - done, 0);
        }
        return Native.getBytes(bytes, length);
    }

    Identity identity() {
        long count = Sys.call(Call.GETGROUPS, 0, 0);
        long list = scratch.reserve(count * Integer.BYTES);
        Sys.call(Call.GETGROUPS, count, list);
        List<Integer> groups = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            groups.add(Native.getInt(list + (long) i * Integer.BYTES));
        }
        int nameSize = 65;
        long names = scratch.reserve(6L * nameSize);
        Sys.call(Call.UNAME, names);
        return new Identity(
                (int) Sys.call(Call.GETPID),
                (int) Sys.call(Call.GETPPID),
                (int) Sys.call(Call.GETPGID),
                (int) Sys.call(Call.GETSID),
                (int) Sys.call(Call.GETEUID),
                (int) Sys.call(Call.GETEGID),
                groups,
                umask(),
                signals("tdb.ignoredSignals"),
                workingFolder(),
                ByteStrings.of(Native.getString(names + nameSize)),
                signals("tdb.blockedSignals"),
                LIMITS);
    }

    /** Makes a call that may create a file with this mode, which tdb's own umask must not narrow. */
    long create(int mode, Call call, long... arguments) {
        if (mode == 0 || (mode & umask()) == 0) {
            return Sys.attempt(call, arguments);
        }
        Sys.attempt(Call.UMASK, umask & ~mode);
        long result = Sys.attempt(call, arguments);
        Sys.attempt(Call.UMASK, umask);
        return result;
    }

    private String workingFolder() {
        try {
            return At.absolute("/proc/self/cwd", scratch).readLink(scratch);
        } catch (ErrnoException tooLong) {
            return Sys.deepWorkingFolder();
        }
    }

    private int umask() {
        if (umask < 0) {
            umask = (int) Sys.call(Call.UMASK, 077);
            Sys.call(Call.UMASK, umask);
        }
        return umask;
    }

    private static List<Long> claimDescriptors() {
        List<Long> limits = new ArrayList<>();
        try (Scratch room = new Scratch()) {
            long limit = room.words(0, 0);
            for (int resource = 0; resource < Identity.LIMIT_NAMES.size(); resource++) {
                Sys.call(Call.PRLIMIT64, 0, resource, 0, limit);
                limits.add(Native.getLong(limit));
                limits.add(Native.getLong(limit + Long.BYTES));
            }
            long most = limits.get(2 * RLIMIT_NOFILE + 1);
            Sys.attempt(Call.PRLIMIT64, 0, RLIMIT_NOFILE, room.words(most, most), 0);
        }
        return List.copyOf(limits);
    }
}
