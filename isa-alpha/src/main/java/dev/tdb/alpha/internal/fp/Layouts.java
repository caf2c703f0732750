package dev.tdb.alpha.internal.fp;

/** Converts between how values lie in memory and in a floating-point register, where all have 11 exponent bits. */
public final class Layouts {
    static final int WIDER_BIAS = 896;

    private Layouts() {}

    /** A normal S value comes out as the T of the same value. */
    public static long fromS(int memory) {
        return widen(memory, 0x7ff);
    }

    /** Takes an F value with its halves in the order of an S. */
    public static long fromF(int memory) {
        return widen(memory, 0xff + WIDER_BIAS);
    }

    /** The 32 bits of an S, an F or a longword. */
    public static int narrow(long register) {
        return ((int) (register >>> 32) & 0xc000_0000) | ((int) (register >>> 29) & 0x3fff_ffff);
    }

    public static long fromLongword(int value) {
        return (value & 0xc000_0000L) << 32 | (value & 0x3fff_ffffL) << 29;
    }

    /** VAX values lie in memory with their most significant 16 bits first. */
    public static int swapWords(int value) {
        return Integer.rotateLeft(value, 16);
    }

    public static long swapWords(long value) {
        long bytes = Long.reverseBytes(value);
        return (bytes & 0x00ff_00ff_00ff_00ffL) << 8 | (bytes >>> 8 & 0x00ff_00ff_00ff_00ffL);
    }

    private static long widen(int memory, int greatestExponent) {
        int exponent = memory >>> 23 & 0xff;
        long wide = exponent == 0 ? 0 : exponent == 0xff ? greatestExponent : exponent + WIDER_BIAS;
        return (memory & Long.MIN_VALUE) | wide << 52 | (memory & 0x7f_ffffL) << 29;
    }
}
