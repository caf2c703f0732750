package dev.tdb.sdt.internal.memory;

/** The geometry of frames, and values within them. */
public final class Frames {
    public static final int SIZE = GuestMemory.SHARED_ALIGNMENT;
    public static final int MASK = SIZE - 1;
    static final int PAGES = SIZE / GuestMemory.PAGE_SIZE;

    private Frames() {}

    /** Reads 1, 2, 4 or 8 bytes without sign. */
    public static long get(byte[] frame, int at, int size, boolean bigEndian) {
        if (size == 1) {
            return frame[at] & 0xff;
        }
        long value =
                switch (size) {
                    case 2 -> frame[at] & 0xff | (frame[at + 1] & 0xff) << 8;
                    case 4 -> getInt(frame, at) & 0xffffffffL;
                    default -> getInt(frame, at) & 0xffffffffL | (long) getInt(frame, at + 4) << 32;
                };
        return bigEndian ? swap(value, size) : value;
    }

    public static void put(byte[] frame, int at, int size, boolean bigEndian, long value) {
        long little = bigEndian ? swap(value, size) : value;
        if (size >= 4) {
            putInt(frame, at, (int) little);
            if (size == 8) {
                putInt(frame, at + 4, (int) (little >>> 32));
            }
        } else {
            frame[at] = (byte) little;
            if (size == 2) {
                frame[at + 1] = (byte) (little >>> 8);
            }
        }
    }

    private static long swap(long value, int size) {
        return Long.reverseBytes(value) >>> (Long.SIZE - Byte.SIZE * size);
    }

    private static int getInt(byte[] frame, int at) {
        return frame[at] & 0xff | (frame[at + 1] & 0xff) << 8 | (frame[at + 2] & 0xff) << 16 | frame[at + 3] << 24;
    }

    private static void putInt(byte[] frame, int at, int value) {
        frame[at] = (byte) value;
        frame[at + 1] = (byte) (value >>> 8);
        frame[at + 2] = (byte) (value >>> 16);
        frame[at + 3] = (byte) (value >>> 24);
    }
}
