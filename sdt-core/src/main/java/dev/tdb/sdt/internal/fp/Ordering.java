package dev.tdb.sdt.internal.fp;

/** The outcome of comparing two floating-point values. */
public enum Ordering {
    EQUAL,
    LESS,
    GREATER,
    UNORDERED
}
