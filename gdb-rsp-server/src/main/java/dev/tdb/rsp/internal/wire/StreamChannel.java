package dev.tdb.rsp.internal.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import io.netty.channel.local.LocalAddress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketAddress;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A channel over blocking streams. Java cannot select on a pipe, so a thread of its own does each read asked for. */
final class StreamChannel extends AbstractChannel {
    private static final ChannelMetadata METADATA = new ChannelMetadata(false);
    private static final SocketAddress ADDRESS = new LocalAddress("stdio");

    private final InputStream in;
    private final OutputStream out;
    private final ChannelConfig config = new DefaultChannelConfig(this);
    private final Semaphore readsAsked = new Semaphore(0);
    private @Nullable Thread reader;
    private boolean reading;
    private volatile boolean open = true;

    StreamChannel(InputStream in, OutputStream out) {
        super(null);
        this.in = in;
        this.out = out;
    }

    @Override
    protected void doBeginRead() {
        if (reader == null) {
            reader = new Thread(this::readUntilClosed, "tdb-rsp-input");
            reader.setDaemon(true);
            reader.start();
        }
        if (!reading) {
            reading = true;
            readsAsked.release();
        }
    }

    private void readUntilClosed() {
        byte[] buffer = new byte[16 << 10];
        try {
            while (true) {
                readsAsked.acquireUninterruptibly();
                int count = open ? in.read(buffer) : -1;
                if (count < 0) {
                    break;
                }
                ByteBuf bytes = Unpooled.copiedBuffer(buffer, 0, count);
                eventLoop().execute(() -> {
                    reading = false;
                    pipeline().fireChannelRead(bytes).fireChannelReadComplete();
                });
            }
            eventLoop().execute(() -> unsafe().close(voidPromise()));
        } catch (IOException e) {
            pipeline().fireExceptionCaught(e);
        } catch (RejectedExecutionException e) {
            open = false; // The server has ended.
        }
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer pending) throws IOException {
        while (pending.current() instanceof ByteBuf bytes) {
            bytes.readBytes(out, bytes.readableBytes());
            pending.remove();
        }
        out.flush();
    }

    @Override
    protected void doClose() {
        open = false;
        readsAsked.release();
    }

    @Override
    protected void doDisconnect() {
        doClose();
    }

    @Override
    protected void doBind(SocketAddress address) {
        throw new UnsupportedOperationException("streams have no address");
    }

    @Override
    protected AbstractUnsafe newUnsafe() {
        return new AbstractUnsafe() {
            @Override
            public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
                promise.setFailure(new UnsupportedOperationException("streams are already connected"));
            }
        };
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return true;
    }

    @Override
    protected SocketAddress localAddress0() {
        return ADDRESS;
    }

    @Override
    protected SocketAddress remoteAddress0() {
        return ADDRESS;
    }

    @Override
    public ChannelConfig config() {
        return config;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public boolean isActive() {
        return open;
    }

    @Override
    public ChannelMetadata metadata() {
        return METADATA;
    }
}
