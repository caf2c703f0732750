package dev.tdb.sdt.internal.cpu;

/** Why fragments and compiled code gave control back. */
enum Halt {
    LIMIT,
    /** Another thread or a probe asked for it. */
    ATTENTION,
    FAULT,
    BREAKPOINT,
    /** The instruction was declined and must run alone; its productions and probes have run. */
    ALONE
}
