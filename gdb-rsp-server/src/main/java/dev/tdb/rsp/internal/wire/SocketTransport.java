package dev.tdb.rsp.internal.wire;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;

/** Peers on a TCP or Unix socket. The first to send a good packet is the client; silence holds no place. */
public final class SocketTransport implements Transport {
    static {
        NettyLog.adopt();
    }

    /** How many connections may be open beside the client's. One more pushes out the oldest. */
    private static final int STRANGERS = 16;

    private static final int READ_BYTES = 16 << 10;

    private final ServerSocketChannel socket;
    private final boolean local;
    private final Logger log;
    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(
            1, new EventLoopThreads(), NioIoHandler.newFactory(SelectorProvider.provider(), new Lingering()));
    private final Deque<Link> links = new ArrayDeque<>();

    /** Takes over a bound socket. The caller binds it, so that peers can queue there while Netty loads. */
    public SocketTransport(ServerSocketChannel socket, ProtocolFamily family, Logger log) {
        this.local = family == StandardProtocolFamily.UNIX;
        this.socket = socket;
        this.log = log;
    }

    @Override
    public void start(Conversation.Host host) {
        ChannelFactory<ServerChannel> listener =
                () -> local ? new NioServerDomainSocketChannel(socket) : new NioServerSocketChannel(socket);
        ServerBootstrap bootstrap = new ServerBootstrap();
        if (!local) {
            bootstrap.childOption(ChannelOption.TCP_NODELAY, true).childOption(ChannelOption.SO_KEEPALIVE, true);
        }
        bootstrap
                .group(group)
                .channelFactory(listener)
                .childOption(ChannelOption.ALLOCATOR, new HeapAllocator())
                .childOption(ChannelOption.RECVBUF_ALLOCATOR, new AdaptiveRecvByteBufAllocator(64, 256, READ_BYTES))
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        admit(channel, host);
                    }
                })
                .register()
                .syncUninterruptibly();
    }

    private void admit(Channel channel, Conversation.Host host) {
        if (links.size() > STRANGERS) {
            links.stream().filter(link -> !link.isClient()).findFirst().ifPresent(oldest -> {
                links.remove(oldest);
                oldest.drop("too many connections are idle");
            });
        }
        Link link = new Link(channel, host, log);
        links.add(link);
        Runnable refusal = () -> {
            if (host.isOccupied() && !link.isClient()) {
                link.drop("another debugger is attached");
            }
        };
        var timer = channel.eventLoop().schedule(refusal, Link.REFUSAL_MILLIS, TimeUnit.MILLISECONDS);
        channel.closeFuture().addListener(closed -> {
            timer.cancel(false);
            links.remove(link);
        });
    }

    @Override
    public Executor eventLoop() {
        return group.next();
    }

    @Override
    public boolean isReusable() {
        return true;
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
