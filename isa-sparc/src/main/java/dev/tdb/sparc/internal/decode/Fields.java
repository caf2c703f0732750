package dev.tdb.sparc.internal.decode;

/** The fields that many instruction formats share. */
public final class Fields {
    static final int RS2 = 0;
    static final int RS3 = 9;
    static final int RS1 = 14;
    static final int RD = 25;

    private Fields() {}

    public static boolean hasImmediate(int word) {
        return isSet(word, 13);
    }

    public static boolean annuls(int word) {
        return isSet(word, 29);
    }

    /** The address space of an alternate access that has no immediate. */
    public static int asi(int word) {
        return unsigned(word, 5, 8);
    }

    static boolean isSet(int word, int position) {
        return unsigned(word, position, 1) != 0;
    }

    static int unsigned(int word, int position, int width) {
        return (word >>> position) & ((1 << width) - 1);
    }

    /** The low {@code width} bits, with their sign. */
    static int signed(int word, int width) {
        return word << -width >> -width;
    }
}
