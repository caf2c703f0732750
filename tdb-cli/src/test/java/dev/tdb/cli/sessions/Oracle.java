package dev.tdb.cli.sessions;

/** Judges each move of one session as it is made. */
interface Oracle {
    /**
     * Throws a {@link Difference} if the move is wrong.
     *
     * @param points those that were set when it began
     */
    void judge(Move move, StopPoints points);
}
