package dev.tdb.linux.internal.abi;

/**
 * What a thread wants done about an unaligned access that its kernel would complete.
 *
 * @param silent whether it has asked that nothing be logged, which nothing is in any case
 * @param skips whether the instruction is left out
 * @param signals whether it gets SIGBUS
 */
public record Unaligned(boolean silent, boolean skips, boolean signals) {
    public static final Unaligned COMPLETE = new Unaligned(false, false, false);

    public boolean faults() {
        return skips || signals;
    }
}
