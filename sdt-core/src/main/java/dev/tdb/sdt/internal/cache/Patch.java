package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.op.Op;

/** An op that was replaced, and how many traps, probes and limits want it so. */
final class Patch {
    final Op original;
    int holders;
    int traps;

    Patch(Op original) {
        this.original = original;
    }
}
