package dev.tdb.sdt.internal.op;

/**
 * The shape of a load or store.
 *
 * @param size 1, 2, 4 or 8 bytes
 * @param signed whether a load extends the sign
 * @param alignment what the address must be a multiple of
 */
public record Width(int size, boolean signed, int alignment) {
    /** Turns the bytes loaded into a register's value. */
    public long extend(long value) {
        int unused = Long.SIZE - Byte.SIZE * size;
        return signed ? value << unused >> unused : value;
    }
}
