package dev.tdb.sdt.internal.memory;

/** Hears of the changes that make translated code stale. */
public interface MemoryListener {
    /** Translated instructions in this range have changed or gone. */
    void codeChanged(long start, long end);

    /** A page that took plain writes now has translated code, and takes them no longer. */
    void writesRevoked();

    /** The page tables are new arrays. */
    void tablesReplaced();
}
