package dev.tdb.rsp.internal.wire;

import org.jspecify.annotations.Nullable;

/** The server's side of one link. Its methods are called on the link's event loop. */
public interface Conversation {
    /** Decides who may talk to the server. */
    interface Host {
        /** Whether a newcomer would be refused. */
        boolean isOccupied();

        /** Starts a conversation with a peer that has sent its first good packet; null refuses the peer. */
        @Nullable
        Conversation open(Link link);

        /** Hears of a fault of tdb's own that has cost a peer its connection. */
        default void failed(Throwable cause) {}
    }

    /** Serves a request. The next one is held back until {@link Link#reply} or {@link Link#finish} is called. */
    void request(String payload);

    /** The user pressed Ctrl-C. */
    void interrupt();

    void closed();
}
