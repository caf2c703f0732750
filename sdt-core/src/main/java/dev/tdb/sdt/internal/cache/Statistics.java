package dev.tdb.sdt.internal.cache;

/** Counts of what the translator and the CPU have done. */
public final class Statistics {
    /** What is counted. Those about trampolines cover interpreted fragments, not compiled code. */
    public enum Counter {
        REGULAR,
        DELETE,
        MANY,
        FLUSH,
        TRAMPOLINE,
        INSTRUCTIONS,
        FRAGMENTS,
        TRACES,
        INLINED_TRANSFERS,
        LINKS,
        /** Look-ups in the fragment table, the paper's switches to the translator. */
        CONTEXT_SWITCHES,
        IBTC_HITS,
        FAST_RETURNS,
        CACHE_FLUSHES,
        TRAPS_PATCHED,
        REGIONS,
        COMPILED_INSTRUCTIONS,
        /** Nanoseconds spent reporting operations to a debugger. */
        MAPPING_NANOS
    }

    private final long[] counts = new long[Counter.values().length];

    public long get(Counter counter) {
        return counts[counter.ordinal()];
    }

    public void add(Counter counter, long amount) {
        counts[counter.ordinal()] += amount;
    }
}
