package dev.tdb.engine.internal.timeline;

/**
 * How far apart checkpoints are taken.
 *
 * @param unit what the amount counts
 * @param amount how many
 */
record Spacing(Unit unit, long amount) {
    /** Short enough that the first step back is not felt. */
    static final Spacing AUTO = new Spacing(Unit.AT_LEAST_MILLISECONDS, 100);

    /** What a spacing counts. */
    enum Unit {
        /** Milliseconds, and more of them for a program whose checkpoints are costly. */
        AT_LEAST_MILLISECONDS,
        MILLISECONDS,
        INSTRUCTIONS
    }

    @Override
    public String toString() {
        return switch (unit) {
            case AT_LEAST_MILLISECONDS -> "auto";
            case MILLISECONDS -> amount + " ms";
            case INSTRUCTIONS -> amount + " instructions";
        };
    }
}
