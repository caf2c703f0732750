package dev.tdb.sdt.internal.system;

/**
 * What a thread waits for, with no time limit.
 *
 * @param kind what the kernel can tell of it
 * @param address that of the lock, or else of the word that the thread waits on; a pipe's descriptor; 0 for a child
 * @param holder the thread that holds the lock or is to be joined, which may be gone; or 0
 * @param readers how many hold the lock for reading
 */
public record Wait(Kind kind, long address, int holder, int readers) {
    /** The things that are waited for. */
    public enum Kind {
        MUTEX,
        READ_WRITE_LOCK,
        JOIN,
        CHILD,
        /** Bytes from a pipe that only guests have. */
        EMPTY_PIPE,
        /** Room in such a pipe. */
        FULL_PIPE,
        /** A word that has no holder, as that of a condition variable, a semaphore or a barrier. */
        WORD
    }
}
