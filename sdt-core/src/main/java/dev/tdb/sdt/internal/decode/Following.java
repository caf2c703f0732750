package dev.tdb.sdt.internal.decode;

/** Where a machine follows calls. A thread's frames are forgotten whenever it runs anywhere else. */
public enum Following {
    NOWHERE,
    /** In all but compiled code, which costs next to nothing. */
    IN_COLD_CODE,
    /** Everywhere, by running one instruction at a time. The cache stays as it is. */
    STEPWISE,
    /** Everywhere, at the price of compiling all code anew. */
    IN_ALL_CODE
}
