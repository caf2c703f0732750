package dev.tdb.engine.internal.stop;

/**
 * Whether a breakpoint of gdb's own may hide under a conditional one. gdb steps by setting such breakpoints, and does
 * not send one at an address that has a breakpoint already. So a condition is doubted at a resume: the next arrival is
 * reported whatever it says, after which gdb sends it again as it should be.
 */
enum Doubt {
    NONE,
    /** gdb has just stepped off it. Only the very next instruction counts, or a tight loop would stop at each lap. */
    NEXT,
    /** Only a single step may end here, so only an arrival just after the resume counts. */
    BRIEF,
    /** The end of a step over a call or a prologue may be here too. */
    LASTING
}
