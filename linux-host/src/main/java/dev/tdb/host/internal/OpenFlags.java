package dev.tdb.host.internal;

/** The flags of {@code open}, with Linux's generic values. An ABI may give them others. */
public final class OpenFlags {
    public static final int READ_ONLY = 0;
    public static final int WRITE_ONLY = 1;
    public static final int READ_WRITE = 2;
    public static final int ACCESS_MASK = 3;
    public static final int CREATE = 0100;
    public static final int EXCLUSIVE = 0200;
    public static final int NO_TERMINAL = 0400;
    public static final int TRUNCATE = 01000;
    public static final int APPEND = 02000;
    public static final int NON_BLOCKING = 04000;
    public static final int DATA_SYNC = 010000;

    public static final int ASYNC = 020000;
    public static final int DIRECT = 040000;
    public static final int LARGE = 0100000;

    public static final int FOLDER = 0200000;
    public static final int NO_FOLLOW = 0400000;
    public static final int NO_ACCESS_TIME = 01000000;
    public static final int CLOSE_ON_EXEC = 02000000;
    public static final int SYNC = 04000000;
    public static final int PATH = 010000000;
    public static final int TEMPORARY = 020000000;

    private OpenFlags() {}

    public static boolean reads(int flags) {
        return (flags & (WRITE_ONLY | PATH)) == 0;
    }

    public static boolean writes(int flags) {
        int access = flags & (ACCESS_MASK | PATH);
        return access == WRITE_ONLY || access == READ_WRITE;
    }
}
