package dev.tdb.host.internal.sys;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.sdt.internal.libc.Libc;

/** Makes system calls. One that a signal interrupts is made again, unless it is made {@link #once}. */
public final class Sys {
    /** {@code AT_FDCWD}. */
    public static final int HERE = -100;

    private static final int EINTR = -4;
    private static final long LAST_ERROR = -4095;

    private Sys() {}

    /** The result, or the error's negated number. */
    public static long once(Call call, long a, long b, long c, long d, long e, long f) {
        return Libc.call(Stubs.SYSTEM_CALL, a, b, c, d, e, f, call.number());
    }

    /** The result, or the error's negated number. */
    public static long attempt(Call call, long a, long b, long c, long d, long e, long f) {
        long result;
        do {
            result = once(call, a, b, c, d, e, f);
        } while (result == EINTR);
        return result;
    }

    /** As above, with zeros for the arguments left out. */
    public static long attempt(Call call, long... arguments) {
        return attempt(
                call,
                word(arguments, 0),
                word(arguments, 1),
                word(arguments, 2),
                word(arguments, 3),
                word(arguments, 4),
                word(arguments, 5));
    }

    /** The result, or an {@link dev.tdb.host.internal.ErrnoException}. */
    public static long call(Call call, long... arguments) {
        return check(attempt(call, arguments));
    }

    public static long check(long result) {
        if (result < 0 && result >= LAST_ERROR) {
            throw Errno.of((int) -result).exception();
        }
        return result;
    }

    public static boolean is(long result, Errno error) {
        return result == -error.number();
    }

    /** Linux frees a descriptor whatever it answers, so this must not be tried again. */
    public static long close(int descriptor) {
        return once(Call.CLOSE, descriptor, 0, 0, 0, 0, 0);
    }

    /** The path that leads to what a descriptor has open, whatever has become of its name. */
    public static String link(int descriptor) {
        return "/proc/self/fd/".concat(Integer.toString(descriptor));
    }

    /** The C library's words for an error. */
    public static String describe(Errno error) {
        return ByteStrings.of(Native.getString(Libc.call(Libc.function("strerror"), error.number(), 0, 0, 0, 0, 0, 0)));
    }

    /** The working folder's path, even if it is too long for Linux to tell; or ENOENT if it cannot be found. */
    public static String deepWorkingFolder() {
        long path = Libc.call(Libc.function("getcwd"), 0, 0, 0, 0, 0, 0, 0);
        if (path == 0) {
            throw Errno.ENOENT.exception();
        }
        String text = ByteStrings.of(Native.getString(path));
        Libc.call(Libc.function("free"), path, 0, 0, 0, 0, 0, 0);
        return text;
    }

    private static long word(long[] arguments, int index) {
        return index < arguments.length ? arguments[index] : 0;
    }
}
