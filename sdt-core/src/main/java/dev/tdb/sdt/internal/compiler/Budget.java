package dev.tdb.sdt.internal.compiler;

/** How far compiled code may run. */
public interface Budget {
    /** More instructions than it can run between two looks at what is left. */
    int POLL_INTERVAL = 2 * Territory.MAX_INSTRUCTIONS;

    /** It departs at its next call, return or lap of a loop once it has run more than this, which may be -1. */
    long left();

    void spend(long instructions);
}
