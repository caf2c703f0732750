package dev.tdb.engine.internal.stop;

/**
 * What to tell gdb of a hit. gdb checks each of its watchpoints that holds the address.
 *
 * @param kind the kind of the range that was hit
 * @param address the start of that range
 */
public record WatchStop(WatchKind kind, long address) {}
