package dev.tdb.sdt.api;

/** A test on two 64-bit values. Names that end in {@code U} compare without sign. */
public enum Comparison {
    EQ,
    NE,
    LT,
    GE,
    LE,
    GT,
    LTU,
    GEU,
    LEU,
    GTU;

    /** The test that holds exactly when this one does not. */
    public Comparison negate() {
        return switch (this) {
            case EQ -> NE;
            case NE -> EQ;
            case LT -> GE;
            case GE -> LT;
            case LE -> GT;
            case GT -> LE;
            case LTU -> GEU;
            case GEU -> LTU;
            case LEU -> GTU;
            case GTU -> LEU;
        };
    }

    public boolean test(long a, long b) {
        return switch (this) {
            case EQ -> a == b;
            case NE -> a != b;
            case LT -> a < b;
            case GE -> a >= b;
            case LE -> a <= b;
            case GT -> a > b;
            case LTU -> Long.compareUnsigned(a, b) < 0;
            case GEU -> Long.compareUnsigned(a, b) >= 0;
            case LEU -> Long.compareUnsigned(a, b) <= 0;
            case GTU -> Long.compareUnsigned(a, b) > 0;
        };
    }
}
