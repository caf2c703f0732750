package dev.tdb.engine.internal.stop;

import dev.tdb.sdt.internal.memory.Watch;

/**
 * A range that a debugger watches. One watched expression may need several, as {@code *p} does.
 *
 * @param kind what to report
 * @param start the first address
 * @param length its bytes
 */
public record Watchpoint(WatchKind kind, long start, long length) {
    public static Watchpoint of(Watch watch) {
        WatchKind kind = !watch.reads() ? WatchKind.WRITE : watch.writes() ? WatchKind.ACCESS : WatchKind.READ;
        return new Watchpoint(kind, watch.start(), watch.length());
    }

    Watch toWatch(Direction direction) {
        return new Watch(
                start,
                length,
                kind != WatchKind.WRITE,
                kind != WatchKind.READ,
                kind == WatchKind.ACCESS,
                direction == Direction.BACKWARDS);
    }

    public boolean contains(long address) {
        return address >= start && address - start < length;
    }
}
