package dev.tdb.rsp.internal.wire;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.Slf4JLoggerFactory;

/** Netty prints its warnings on stderr if SLF4J is silent, for instance of a task that arrives as its loop ends. */
final class NettyLog {
    private NettyLog() {}

    /** Sends them to tdb's log. It must come before the first use of Netty. */
    static void adopt() {
        InternalLoggerFactory.setDefaultFactory(Slf4JLoggerFactory.INSTANCE);
    }
}
