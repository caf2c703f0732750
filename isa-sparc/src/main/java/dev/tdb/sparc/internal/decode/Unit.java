package dev.tdb.sparc.internal.decode;

/** The families of instructions. One class gives the meaning of each. */
public enum Unit {
    CONTROL,
    WINDOW,
    INTEGER,
    MOVE,
    STATE,
    MEMORY,
    FLOAT,
    VIS
}
