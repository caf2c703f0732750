package dev.tdb.sdt.internal.memory;

/** The slow path of one store in compiled code. It keeps a stretch around its last address on a watched page. */
public final class StoreSite {
    private final SlowPath slowPath;
    private final Arena arena;
    private final Stretch stretch;
    private final int size;
    private final boolean bigEndian;

    StoreSite(SlowPath slowPath, Arena arena, int size, boolean bigEndian) {
        this.slowPath = slowPath;
        this.arena = arena;
        this.size = size;
        this.bigEndian = bigEndian;
        stretch = slowPath.newStretch(size, null);
    }

    /** As {@link SlowPath#tryStore}. */
    public boolean tryStore(long address, long value) {
        if (!stretch.holds(address)) {
            boolean done = slowPath.tryStore(address, size, value);
            stretch.aimAt(address);
            return done;
        }
        long at = arena.hostAddress(address);
        Judge judge = stretch.judge;
        long before = judge == null ? value : Raw.get(null, at, size, bigEndian);
        boolean stops = false;
        if (judge != null && ((before ^ value) & stretch.watchedBits) != 0) {
            Raw.put(null, at, size, bigEndian, judge.before() ? before : value);
            stops = judge.condition().getAsBoolean();
        }
        Raw.put(null, at, size, bigEndian, stops ? before : value);
        return !stops;
    }
}
