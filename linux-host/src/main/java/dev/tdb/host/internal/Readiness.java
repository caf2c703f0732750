package dev.tdb.host.internal;

/** The events of {@code poll}, with Linux's generic values. */
public final class Readiness {
    public static final int IN = 0x1;
    public static final int PRIORITY = 0x2;
    public static final int OUT = 0x4;
    public static final int ERROR = 0x8;
    public static final int HANG_UP = 0x10;
    public static final int INVALID = 0x20;
    public static final int PEER_SHUT = 0x2000;

    /** No event of Linux: a FIFO that waits for its other end. */
    public static final int OPENING = 0x10000;

    private Readiness() {}
}
