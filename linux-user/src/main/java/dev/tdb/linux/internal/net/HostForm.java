package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Ints as the host has them, in byte strings. */
final class HostForm {
    private HostForm() {}

    static String numbers(int... values) {
        ByteBuffer out = ByteBuffer.allocate(values.length * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int value : values) {
            out.putInt(value);
        }
        return ByteStrings.of(out.array());
    }

    /** The first int. */
    static int number(String bytes) {
        return read(ByteStrings.bytes(bytes), Integer.BYTES).getInt();
    }

    /** So many bytes to read numbers from, with zeros for those that are missing. */
    static ByteBuffer read(byte[] bytes, int size) {
        return ByteBuffer.wrap(Arrays.copyOf(bytes, size)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
