package dev.tdb.engine.internal.breakpoint;

/** Who wants a trap. An address keeps its traps while anyone does. */
public enum BreakpointType {
    SOFTWARE,
    HARDWARE
}
