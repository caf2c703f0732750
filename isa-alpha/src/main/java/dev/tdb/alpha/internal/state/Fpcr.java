package dev.tdb.alpha.internal.state;

/** The floating-point control register. */
public final class Fpcr {
    public static final long DENORMAL_DISABLE = 1L << 47;
    public static final long DENORMALS_TO_ZERO = 1L << 48;
    /** The settings for denormal operands. */
    public static final long DENORMAL_OPERANDS = DENORMAL_DISABLE | DENORMALS_TO_ZERO;

    public static final long UNDERFLOW = 1L << 55;
    public static final long INEXACT = 1L << 56;
    public static final int ROUNDING_SHIFT = 58;
    public static final long ROUNDING = 3L << ROUNDING_SHIFT;
    public static final long ROUND_TO_NEAREST = 2L << ROUNDING_SHIFT;
    public static final long UNDERFLOW_TO_ZERO = 1L << 60;
    public static final long UNDERFLOW_DISABLE = 1L << 61;
    /** The settings for tiny results, which become zero if both are set. */
    public static final long FLUSH = UNDERFLOW_TO_ZERO | UNDERFLOW_DISABLE;

    public static final long INEXACT_DISABLE = 1L << 62;
    public static final long SUMMARY = 1L << 63;
    /** The bits that exist. */
    public static final long IMPLEMENTED = -DENORMAL_DISABLE;

    private static final int STATUS_SHIFT = 52;
    /** The trap disable bit of each of the {@link Exceptions}. */
    private static final long[] DISABLES = {
        1L << 49, 1L << 50, 1L << 51, UNDERFLOW_DISABLE, INEXACT_DISABLE, DENORMAL_DISABLE
    };

    private Fpcr() {}

    /** The {@link Exceptions} recorded. */
    public static int status(long fpcr) {
        return (int) (fpcr >>> STATUS_SHIFT) & Exceptions.ALL;
    }

    /** The bits that record some {@link Exceptions}. */
    public static long recording(int exceptions) {
        return exceptions == 0 ? 0 : SUMMARY | (long) exceptions << STATUS_SHIFT;
    }

    /** The bits that disable the traps of some {@link Exceptions}. */
    public static long disabling(int exceptions) {
        long bits = 0;
        for (int i = 0; i < DISABLES.length; i++) {
            bits |= (exceptions >> i & 1) == 0 ? 0 : DISABLES[i];
        }
        return bits;
    }

    /** Those of some {@link Exceptions} whose traps are not disabled. */
    public static int enabledAmong(int exceptions, long fpcr) {
        int enabled = exceptions;
        for (int i = 0; i < DISABLES.length; i++) {
            enabled &= (fpcr & DISABLES[i]) == 0 ? -1 : ~(1 << i);
        }
        return enabled;
    }
}
