package dev.tdb.host.internal;

/** What {@code lseek} counts from. The values are the same on every ABI. */
public final class Whence {
    public static final int START = 0;
    public static final int CURRENT = 1;
    public static final int END = 2;
    public static final int DATA = 3;
    public static final int HOLE = 4;

    private Whence() {}
}
