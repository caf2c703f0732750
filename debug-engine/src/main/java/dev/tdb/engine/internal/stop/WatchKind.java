package dev.tdb.engine.internal.stop;

/** What a watchpoint reports. */
public enum WatchKind {
    /** Writes that change the range. */
    WRITE,
    READ,
    /** Reads and all writes. */
    ACCESS
}
