package dev.tdb.sdt.api;

/** A test on two 64-bit values. Names that end in {@code U} compare without sign. */
public enum Comparison {
    EQ(0b010, false),
    NE(0b101, false),
    LT(0b100, false),
    GE(0b011, false),
    LE(0b110, false),
    GT(0b001, false),
    LTU(0b100, true),
    GEU(0b011, true),
    LEU(0b110, true),
    GTU(0b001, true);

    /** Whether it holds for less, equal and greater, from the left. */
    private final int outcomes;

    private final long signFlip;

    Comparison(int outcomes, boolean unsigned) {
        this.outcomes = outcomes;
        this.signFlip = unsigned ? Long.MIN_VALUE : 0;
    }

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

    @SuppressWarnings("CompareToZero") // Long.compare gives -1, 0 or 1.
    public boolean test(long a, long b) {
        return (outcomes >> (1 - Long.compare(a + signFlip, b + signFlip)) & 1) != 0;
    }
}
