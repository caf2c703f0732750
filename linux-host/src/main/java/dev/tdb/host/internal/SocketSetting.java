package dev.tdb.host.internal;

/** The socket options that reach the host. Recordings depend on the order. */
public enum SocketSetting {
    REUSE_ADDRESS,
    REUSE_PORT,
    KEEP_ALIVE,
    BROADCAST,
    NO_DELAY,
    SEND_BUFFER,
    RECEIVE_BUFFER,
    /** Seconds, or -1 for off. */
    LINGER
}
