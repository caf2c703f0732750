package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The extended attributes of one file, for the length of a request. */
final class ExtendedAttributes {
    /** Linux's limit for a value, and for the list of names. */
    private static final int LARGEST = 1 << 16;

    private final long path;
    private final boolean follow;
    private final Scratch scratch;

    ExtendedAttributes(At file, boolean follow, Scratch scratch) {
        this.path = file.joined(scratch);
        this.follow = follow || file.self() >= 0;
        this.scratch = scratch;
    }

    /** The names, each with a NUL after it. */
    byte[] names() {
        long list = scratch.reserve(LARGEST);
        return Native.getBytes(list, (int) Sys.call(follow ? Call.LISTXATTR : Call.LLISTXATTR, path, list, LARGEST));
    }

    byte[] get(String name) {
        long value = scratch.reserve(LARGEST);
        long size = Sys.call(follow ? Call.GETXATTR : Call.LGETXATTR, path, scratch.text(name), value, LARGEST);
        return Native.getBytes(value, (int) size);
    }

    byte @Nullable [] find(String name) {
        try {
            return get(name);
        } catch (ErrnoException e) {
            return null;
        }
    }

    /** Those that can be read. */
    Map<String, byte[]> all() {
        Map<String, byte[]> all = new HashMap<>();
        if (Sys.attempt(follow ? Call.LISTXATTR : Call.LLISTXATTR, path) > 0) {
            for (String name : ByteStrings.of(names()).split("\0")) {
                byte[] value = find(name);
                if (value != null) {
                    all.put(name, value);
                }
            }
        }
        return all;
    }

    /** A null value removes the attribute. */
    void set(String name, byte @Nullable [] value, int flags) {
        Sys.check(change(name, value, flags));
    }

    void trySet(String name, byte[] value) {
        change(name, value, 0);
    }

    private long change(String name, byte @Nullable [] value, int flags) {
        long key = scratch.text(name);
        return value == null
                ? Sys.attempt(follow ? Call.REMOVEXATTR : Call.LREMOVEXATTR, path, key)
                : Sys.attempt(
                        follow ? Call.SETXATTR : Call.LSETXATTR, path, key, scratch.bytes(value), value.length, flags);
    }
}
