package dev.tdb.sdt.internal.fp;

/** What IEEE 754 leaves to the processor. */
public interface FloatRules {
    /** Whether a result is judged tiny before it is rounded, or after. */
    boolean tinyBeforeRounding();

    /** The result of an invalid operation on numbers. */
    Real defaultNan();

    /** Which operand is the result when at least one is a NaN. The caller makes it quiet. */
    Real chooseNan(Real a, Real b);
}
