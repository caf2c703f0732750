package dev.tdb.alpha.internal.state;

/**
 * The arithmetic exceptions as bits of an {@code int}, in the order that the FPCR's status field and both halves of the
 * IEEE control word share.
 */
public final class Exceptions {
    public static final int INVALID = 1;
    public static final int DIVIDE_BY_ZERO = 2;
    public static final int OVERFLOW = 4;
    public static final int UNDERFLOW = 8;
    public static final int INEXACT = 16;
    public static final int INTEGER_OVERFLOW = 32;
    /** Linux gives the last bit this second meaning. */
    public static final int DENORMAL_OPERAND = 32;

    public static final int ALL = 63;

    private Exceptions() {}
}
