package dev.tdb.host.internal;

/**
 * What the outside did unasked since the last arrival.
 *
 * @param now the monotonic clock, in nanoseconds
 * @param signals bit n - 1 for each signal n that was sent to tdb, in the generic numbering of x86 and ARM
 * @param readiness whether a handle may have become ready, so that blocked calls should try again
 * @param note in a replay, what a debugger did here, as {@link Journal#note} was told; then nothing else arrived
 */
public record Arrival(long now, long signals, boolean readiness, String note) {}
