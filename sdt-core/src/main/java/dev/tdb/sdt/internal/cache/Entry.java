package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.decode.Location;
import org.jspecify.annotations.Nullable;

/** A guest location that control is sent to, and the best code there is for it. Its fields are on every hot path. */
public final class Entry {
    public final Location location;
    public final long pc;
    public @Nullable Fragment fragment;
    /** The host address of its machine code, or 0. */
    public long code;

    /** Arrivals since the last compilation. */
    public int heat;

    public boolean called;
    public boolean loopHead;
    /** Whether it has been seen to make a call, or to be too long to inline. More runs cannot undo that. */
    public boolean noLeaf;
    /** Whether it comes after a call. */
    public boolean returnSite;

    /** Whether compiled code calls it or hands over to it. */
    public boolean seam;

    Entry(Location location) {
        this.location = location;
        this.pc = location.pc();
    }

    public boolean isCompiled() {
        return code != 0;
    }
}
