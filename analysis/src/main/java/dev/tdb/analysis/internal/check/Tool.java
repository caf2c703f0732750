package dev.tdb.analysis.internal.check;

/** A kind of checker. */
public interface Tool {
    /** What the banner calls it, such as {@code memory checker}. */
    String title();

    /** Its name in a suppression, such as {@code Memcheck}. */
    String suppressionName();

    /** Whether it misses errors where the C library has placed the blocks. */
    default boolean needsOwnHeap() {
        return true;
    }

    /** Whether all that its checkers know of a process is in private memory, so that one can serve fork after fork. */
    default boolean isReusable() {
        return false;
    }

    /** Sets a checker up in an address space that has not run yet. That of a fork has its parent's private state. */
    Checker open(Subject subject);
}
