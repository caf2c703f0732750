package dev.tdb.linux.internal.abi;

import dev.tdb.sdt.internal.memory.GuestMemory;

/** The bytes of one C struct, outside guest memory. */
public final class Struct {
    private final Layout layout;
    private final byte[] bytes;
    private final boolean bigEndian;

    Struct(Layout layout, byte[] bytes, boolean bigEndian) {
        this.layout = layout;
        this.bytes = bytes;
        this.bigEndian = bigEndian;
    }

    /** The struct's own array. */
    public byte[] bytes() {
        return bytes;
    }

    /** Reads a field without sign. */
    public long get(String name) {
        Layout.Field field = layout.field(name);
        long value = 0;
        for (int i = 0; i < field.size(); i++) {
            value |= (bytes[position(field, i)] & 0xffL) << (i * Byte.SIZE);
        }
        return value;
    }

    public long getSigned(String name) {
        int unused = Long.SIZE - layout.field(name).size() * Byte.SIZE;
        return get(name) << unused >> unused;
    }

    public Struct set(String name, long value) {
        Layout.Field field = layout.field(name);
        for (int i = 0; i < field.size(); i++) {
            bytes[position(field, i)] = (byte) (value >>> (i * Byte.SIZE));
        }
        return this;
    }

    /** Sets a field that only some ABIs have. */
    public Struct setIfPresent(String name, long value) {
        return layout.has(name) ? set(name, value) : this;
    }

    /** Copies the struct into guest memory. It may throw a fault. */
    public void write(GuestMemory memory, long address) {
        memory.write(address, bytes, 0, bytes.length);
    }

    private int position(Layout.Field field, int significance) {
        return field.offset() + (bigEndian ? field.size() - 1 - significance : significance);
    }
}
