package dev.tdb.linux.internal.ipc;

/**
 * A message in either kind of queue.
 *
 * @param rank its type or priority
 * @param text its bytes, which nobody changes
 */
@SuppressWarnings("ArrayRecordComponent") // Two messages are the same only if they share their array.
public record QueuedMessage(long rank, byte[] text) {}
