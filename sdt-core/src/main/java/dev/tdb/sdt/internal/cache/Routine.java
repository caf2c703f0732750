package dev.tdb.sdt.internal.cache;

/** Guest code that runs as a JVM method. It is a class, because a virtual call costs less than an interface call. */
public abstract class Routine {
    /**
     * Runs from the entry.
     *
     * @param count the instructions done so far
     * @param depth how many of these calls are under way
     * @return the new count if the guest returned to the address in the target register, and else its complement
     */
    public abstract long run(long count, int depth);
}
