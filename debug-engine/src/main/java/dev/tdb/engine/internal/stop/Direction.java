package dev.tdb.engine.internal.stop;

/** The way that a run goes through time. */
public enum Direction {
    FORWARDS,
    BACKWARDS
}
