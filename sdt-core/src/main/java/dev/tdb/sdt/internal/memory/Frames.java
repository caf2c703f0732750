package dev.tdb.sdt.internal.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The geometry of frames, and values within them. */
public final class Frames {
    public static final int SIZE = GuestMemory.SHARED_ALIGNMENT;
    public static final int MASK = SIZE - 1;
    static final int PAGES = SIZE / GuestMemory.PAGE_SIZE;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Frames() {}

    /** Reads 1, 2, 4 or 8 bytes without sign. */
    public static long get(byte[] frame, int at, int size, boolean bigEndian) {
        long value = size == Long.BYTES
                ? (long) LONG.get(frame, at)
                : size == Integer.BYTES
                        ? (int) INT.get(frame, at) & 0xffffffffL
                        : size == 1 ? frame[at] & 0xff : (frame[at] & 0xff) | (frame[at + 1] & 0xff) << Byte.SIZE;
        return bigEndian ? swap(value, size) : value;
    }

    public static void put(byte[] frame, int at, int size, boolean bigEndian, long value) {
        long little = bigEndian ? swap(value, size) : value;
        if (size == Long.BYTES) {
            LONG.set(frame, at, little);
        } else if (size == Integer.BYTES) {
            INT.set(frame, at, (int) little);
        } else {
            frame[at] = (byte) little;
            if (size == Short.BYTES) {
                frame[at + 1] = (byte) (little >>> Byte.SIZE);
            }
        }
    }

    /** The 8 bytes at an offset, least significant first. */
    static long word(byte[] frame, int at) {
        return (long) LONG.get(frame, at);
    }

    static void setWord(byte[] frame, int at, long word) {
        LONG.set(frame, at, word);
    }

    private static long swap(long value, int size) {
        return Long.reverseBytes(value) >>> (Long.SIZE - Byte.SIZE * size);
    }
}
