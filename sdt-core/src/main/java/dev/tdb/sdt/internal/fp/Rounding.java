package dev.tdb.sdt.internal.fp;

/** Where a value that lies between two numbers of a format goes. */
public enum Rounding {
    NEAREST_EVEN,
    TOWARD_ZERO,
    UP,
    DOWN,
    /** Ties go away from zero, as on a VAX. */
    NEAREST_AWAY;

    /**
     * Whether an inexact magnitude goes to the next one up.
     *
     * @param odd whether the last bit kept is set
     * @param versusHalf how the part cut off compares with half of that bit, by its sign
     */
    boolean increments(boolean negative, boolean odd, int versusHalf) {
        return switch (this) {
            case NEAREST_EVEN -> versusHalf > 0 || (versusHalf == 0 && odd);
            case NEAREST_AWAY -> versusHalf >= 0;
            case TOWARD_ZERO -> false;
            case UP -> !negative;
            case DOWN -> negative;
        };
    }
}
