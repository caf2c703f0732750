package dev.tdb.rsp.internal.wire;

import java.util.concurrent.Executor;

/** Where peers come from. All of its links share one event loop. */
public interface Transport extends AutoCloseable {
    /** Starts handing peers to the host. */
    void start(Conversation.Host host);

    /** Runs tasks on the event loop. */
    Executor eventLoop();

    /** Whether another peer can come once the first has gone. */
    boolean isReusable();

    /** Closes every link and ends the event loop. */
    @Override
    void close();
}
