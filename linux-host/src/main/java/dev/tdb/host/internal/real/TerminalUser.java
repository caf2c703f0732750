package dev.tdb.host.internal.real;

/** Whose modes a terminal has, while a guest shares it with a debugger. */
public enum TerminalUser {
    GUEST,
    /** The guest's, but that lines are ended as the user had it: the debugger may print, and reads nothing. */
    DEBUGGER_PRINTING,
    /** Those from before the guest changed any. */
    DEBUGGER
}
