package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.internal.cache.Optimization;
import java.util.EnumSet;
import java.util.Set;

/**
 * The settings of a {@link Machine}. None changes what the guest computes.
 *
 * @param mode the mode to start in
 * @param cacheBytes the bound on the fragment cache
 * @param compileThreshold how often a fragment runs before it is compiled, or {@link #NEVER}
 * @param optimizations the overhead reductions in use
 */
public record MachineOptions(Mode mode, long cacheBytes, int compileThreshold, Set<Optimization> optimizations) {
    public static final long MIN_CACHE_BYTES = 4 << 10;
    public static final long MAX_CACHE_BYTES = 1 << 30;
    public static final int NEVER = Integer.MAX_VALUE;
    public static final MachineOptions DEFAULTS =
            new MachineOptions(Mode.TRANSLATED, 32 << 20, 500, EnumSet.allOf(Optimization.class));

    public MachineOptions withMode(Mode value) {
        return new MachineOptions(value, cacheBytes, compileThreshold, optimizations);
    }

    public MachineOptions withCacheBytes(long value) {
        return new MachineOptions(mode, value, compileThreshold, optimizations);
    }

    public MachineOptions withCompileThreshold(int value) {
        return new MachineOptions(mode, cacheBytes, value, optimizations);
    }

    public MachineOptions withOptimizations(Set<Optimization> value) {
        return new MachineOptions(mode, cacheBytes, compileThreshold, Set.copyOf(value));
    }
}
