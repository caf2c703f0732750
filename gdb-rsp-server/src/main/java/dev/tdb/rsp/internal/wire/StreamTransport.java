package dev.tdb.rsp.internal.wire;

import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;

/** The one peer at the other end of a pair of streams, as in {@code target remote | tdb run -g - PROG}. */
public final class StreamTransport implements Transport {
    static {
        NettyLog.adopt();
    }

    private final StreamChannel channel;
    private final Logger log;
    private final EventLoop loop = new DefaultEventLoop(new EventLoopThreads());

    public StreamTransport(InputStream in, OutputStream out, Logger log) {
        this.channel = new StreamChannel(in, out);
        this.log = log;
    }

    @Override
    public void start(Conversation.Host host) {
        channel.config().setAllocator(new HeapAllocator());
        Link link = new Link(channel, host, log);
        channel.closeFuture().addListener(closed -> {
            if (!link.isClient()) {
                greetAndLeave(host, link);
            }
        });
        loop.register(channel).syncUninterruptibly();
    }

    /** A stream that ends before its first packet is still the end of the only peer there will be. */
    private static void greetAndLeave(Conversation.Host host, Link link) {
        Conversation conversation = host.open(link);
        if (conversation != null) {
            conversation.closed();
        }
    }

    @Override
    public Executor eventLoop() {
        return loop;
    }

    @Override
    public boolean isReusable() {
        return false;
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
