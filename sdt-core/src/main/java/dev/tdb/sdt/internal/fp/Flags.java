package dev.tdb.sdt.internal.fp;

/** The IEEE exceptions, as bits of an {@code int}. */
public final class Flags {
    public static final int INEXACT = 1;
    public static final int DIVIDE_BY_ZERO = 2;
    /** The result is tiny and inexact. */
    public static final int UNDERFLOW = 4;

    public static final int OVERFLOW = 8;
    public static final int INVALID = 16;
    /** The five above. */
    public static final int IEEE = 31;
    /** The result is tiny, exact or not. An enabled underflow trap is taken on this. */
    public static final int TINY = 32;

    private Flags() {}
}
