package dev.tdb.rsp.internal.packets;

/** Related packets, with the state that they keep for one client. */
interface Family {
    void register(PacketTable table);

    /** Releases what was held for a client that has gone. */
    default void close() {}
}
