package dev.tdb.host.internal;

/**
 * One logged exchange.
 *
 * @param op what was asked
 * @param check a digest of the request
 * @param moment when. Format 1 has it only for arrivals and for output, and otherwise 0.
 * @param reply the answer. For {@link HostOp#WRITE} its data is what was written to standard output or error.
 */
public record Entry(HostOp op, int check, long moment, Reply reply) {}
