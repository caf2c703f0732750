package dev.tdb.sdt.internal.cache;

/** Guest code that runs as a JVM method. It is a class, because a virtual call costs less than an interface call. */
public abstract class Routine {
    /** The return site of a routine that the dispatcher calls. */
    public static final long NO_CALLER = -1;

    /**
     * Runs from the entry until the guest is at {@code returnSite}. With {@link #NO_CALLER} it runs only as far as
     * compiled code goes, and the guest is then at the address in the target register or at a departure.
     *
     * @param count the instructions done so far
     * @param depth how many of these calls are under way
     * @return the new count; a negative number at a halt; the count's complement at a departure
     */
    public abstract long run(long count, long returnSite, int depth);
}
