package dev.tdb.rsp.internal.wire;

/** One unit of what a peer sends. */
sealed interface Frame {
    /** A packet whose checksum is right. */
    record Packet(String payload) implements Frame {}

    /** Everything else. */
    enum Control implements Frame {
        /** Ctrl-C. */
        INTERRUPT,
        /** The peer asks for the last packet again. */
        RESEND,
        BAD_CHECKSUM,
        /** A packet past {@link Link#PACKET_SIZE}. Nothing after it is decoded. */
        OVERSIZED,
        /** The peer opened with something other than the protocol. Nothing after it is decoded. */
        FOREIGN
    }
}
