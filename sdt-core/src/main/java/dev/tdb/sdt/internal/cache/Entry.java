package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.decode.Location;
import org.jspecify.annotations.Nullable;

/** A guest location that control is sent to, and the best code there is for it. Its fields are on every hot path. */
public final class Entry {
    public final Location location;
    public final long pc;
    public @Nullable Fragment fragment;
    /** What compiled code calls: a region, or else a stand-in that asks for the interpreter. */
    public @Nullable Routine code;
    /** Whether {@link #code} is a region. */
    public boolean compiled;
    /** Whether a region for it is being written. */
    public boolean drafted;
    /** Arrivals since the last compilation. */
    public int heat;

    public boolean called;
    public boolean loopHead;
    /** Whether it has been seen to make a call, or to be too long to inline. More runs cannot undo that. */
    public boolean noLeaf;
    /** Whether compiled code calls it or hands over to it. */
    public boolean seam;

    Entry(Location location) {
        this.location = location;
        this.pc = location.pc();
    }
}
