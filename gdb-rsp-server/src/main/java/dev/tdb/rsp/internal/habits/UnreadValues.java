package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import org.jspecify.annotations.Nullable;

/**
 * gdb cannot read a value above its {@code max-value-size}. It takes a watched one for unchanged and resumes without a
 * word, so it would never stop.
 */
final class UnreadValues {
    /** gdb's usual {@code max-value-size}. */
    private static final int SURELY_READ_BYTES = 64 << 10;

    private @Nullable Watchpoint unread;

    /** Notes that gdb is told of a hit in a range. */
    void told(Watchpoint range) {
        unread = range.kind() == WatchKind.WRITE && range.length() > SURELY_READ_BYTES ? range : null;
    }

    /** Notes that gdb has read some memory. */
    void read(long address, int length) {
        if (unread != null && Long.compareUnsigned(unread.start() - address, length) < 0) {
            unread = null;
        }
    }

    /** Gives, once, a line for the user if gdb has not looked at the write that it was last told of. */
    @Nullable
    String takeNotice() {
        Watchpoint range = unread;
        unread = null;
        return range == null
                ? null
                : "stopped for a write to the " + range.length() + " watched bytes at 0x"
                        + Long.toHexString(range.start()) + ", which gdb did not read; 'set max-value-size unlimited'"
                        + " before 'watch' lets it";
    }
}
