package dev.tdb.sdt.internal.compiler;

/**
 * The machine code that a guest instruction has in a region, or a part of that.
 *
 * @param region the guest address of the region's entry
 * @param pc that of the instruction
 * @param address where the code lies on the host
 * @param bytes a copy of it
 */
public record Piece(
        long region,
        long pc,
        long address,
        @SuppressWarnings("ArrayRecordComponent") byte[] bytes) {}
