package dev.tdb.sdt.internal.cpu;

/** Why the CPU returned. The thread's state is exact in every case. */
public enum Stop {
    /** It ran as many instructions as asked. */
    LIMIT,
    /** {@link Machine#interrupt} was called. */
    INTERRUPT,
    /** The instruction at pc raised {@link Machine#fault}, a system call included. It is neither done nor counted. */
    FAULT,
    /** A breakpoint, or a production's trap, stands before the instruction at pc. */
    BREAKPOINT,
    /** The instruction just done and counted hit a watchpoint; the memory has the hits. */
    WATCHPOINT
}
