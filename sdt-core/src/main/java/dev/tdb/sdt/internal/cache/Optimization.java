package dev.tdb.sdt.internal.cache;

/** The overhead reductions of the translator. Each is invisible to the guest and to gdb. */
public enum Optimization {
    /** A trampoline whose target is translated goes straight there. */
    LINKING,
    /** The indirect branch translation cache. */
    IBTC,
    /** A fragment runs on through direct calls and jumps. */
    INLINING,
    /** A return goes to the fragment that its call predicted. */
    FAST_RETURNS,
    /** A hot path is translated again as one fragment. */
    TRACES
}
