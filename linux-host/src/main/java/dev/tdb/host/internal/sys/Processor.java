package dev.tdb.host.internal.sys;

import dev.tdb.host.internal.OpenFlags;

/** The kinds of host, and what differs between them but for call numbers and stubs. */
public enum Processor {
    X86_64,
    AARCH64;

    private static final int MOVED = OpenFlags.DIRECT | OpenFlags.LARGE | OpenFlags.FOLDER | OpenFlags.NO_FOLLOW;

    /** This machine's. Nothing may be called unless {@link #isSupported} holds. */
    public static final Processor HOST = System.getProperty("os.arch").equals("aarch64") ? AARCH64 : X86_64;

    public static boolean isSupported() {
        return System.getProperty("os.name").equals("Linux")
                && (HOST == AARCH64 || System.getProperty("os.arch").equals("amd64"));
    }

    /** Converts {@link OpenFlags} to this host's and back: AArch64 has two pairs of them the other way round. */
    public int openFlags(int flags) {
        int moved = flags & MOVED;
        return this == X86_64 ? flags : (flags & ~MOVED) | ((moved << 2 | moved >> 2) & MOVED);
    }

    /** Where the data of an {@code epoll_event} lies. The struct ends eight bytes later. */
    public int epollData() {
        return this == X86_64 ? Integer.BYTES : Long.BYTES;
    }
}
