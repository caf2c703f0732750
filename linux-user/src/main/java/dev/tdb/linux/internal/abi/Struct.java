package dev.tdb.linux.internal.abi;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
        put(wrapped(), layout.field(name), value);
        return this;
    }

    /** Sets those of many fields that this ABI has. The names must be a constant. */
    public Struct setAll(List<String> names, long... values) {
        Layout.@Nullable Field[] fields = layout.fields(names);
        ByteBuffer buffer = wrapped();
        for (int i = 0; i < fields.length; i++) {
            Layout.Field field = fields[i];
            if (field != null) {
                put(buffer, field, values[i]);
            }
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

    private ByteBuffer wrapped() {
        return ByteBuffer.wrap(bytes).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private void put(ByteBuffer buffer, Layout.Field field, long value) {
        if (field.size() == Long.BYTES) {
            buffer.putLong(field.offset(), value);
        } else if (field.size() == Integer.BYTES) {
            buffer.putInt(field.offset(), (int) value);
        } else {
            for (int i = 0; i < field.size(); i++) {
                bytes[position(field, i)] = (byte) (value >>> (i * Byte.SIZE));
            }
        }
    }

    private int position(Layout.Field field, int significance) {
        return field.offset() + (bigEndian ? field.size() - 1 - significance : significance);
    }
}
