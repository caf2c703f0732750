package dev.tdb.sdt.internal.fp;

/** The arithmetic that hosts round as IEEE 754 says. */
public enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    /** Of the first operand. */
    ROOT
}
