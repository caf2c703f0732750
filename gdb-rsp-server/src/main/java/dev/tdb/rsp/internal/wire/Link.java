package dev.tdb.rsp.internal.wire;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One connection: acknowledgements, one request at a time, and back-pressure. Whatever the peer does, the memory held
 * for it is bounded. The public methods but {@link #post} must be called on the event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches exceptionCaught, and a failed close has no cure.
public final class Link {
    /** The longest payload accepted, and the most data bytes that a reply carries. */
    public static final int PACKET_SIZE = 128 << 10;

    /** A gdb that reconnects can arrive before the end of its old connection is seen, so refusal waits this long. */
    static final int REFUSAL_MILLIS = 300;

    private static final int KNOCK_MILLIS = 5;

    /** gdb waits for each reply, so only a peer that floods or never reads gets near these. */
    private static final int BACKLOG_BYTES = 1 << 20;

    private static final WriteBufferWaterMark UNSENT_BYTES = new WriteBufferWaterMark(512 << 10, 1 << 20);
    private static final int STALL_MILLIS = 2000;

    /** What a queued request costs beside its payload. */
    private static final int REQUEST_OVERHEAD = 64;

    private final Channel channel;
    private final Conversation.Host host;
    private final Logger log;
    private final Queue<String> backlog = new ArrayDeque<>();
    private int backlogBytes;
    private @Nullable Conversation conversation;
    private @Nullable Future<?> stallTimer;
    private byte @Nullable [] lastSent;
    private boolean acknowledging = true;
    private boolean answering;
    private boolean draining;
    private boolean closing;

    /** Takes over a channel that is not yet reading. */
    Link(Channel channel, Conversation.Host host, Logger log) {
        this.channel = channel;
        this.host = host;
        this.log = log;
        channel.config().setWriteBufferWaterMark(UNSENT_BYTES);
        channel.pipeline().addLast(new FrameDecoder(), new Receiver());
    }

    /** Sends a packet ahead of the reply, such as console output. Off the event loop it waits for a slow peer. */
    public void post(String payload) {
        while (!channel.eventLoop().inEventLoop()
                && channel.isActive()
                && channel.bytesBeforeUnwritable() < UNSENT_BYTES.low()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        log.trace("-> {}", payload);
        write(frame(payload));
    }

    /** Answers the current request. */
    public void reply(String payload) {
        log.trace("-> {}", payload);
        lastSent = frame(payload);
        write(lastSent);
        finish();
    }

    /** Ends the current request with no further packet. */
    public void finish() {
        answering = false;
        drain();
    }

    public void stopAcknowledging() {
        acknowledging = false;
    }

    /** Closes the connection once what was sent is on its way. */
    public void hangUp() {
        closing = true;
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    /** Whether the peer has become the server's client. */
    boolean isClient() {
        return conversation != null;
    }

    void drop(String reason) {
        log.info("dropped {}: {}", channel.remoteAddress(), reason);
        closing = true;
        channel.close();
    }

    private void receive(Frame frame) {
        if (frame instanceof Frame.Packet packet) {
            accept(packet.payload());
            return;
        }
        switch ((Frame.Control) frame) {
            case INTERRUPT -> {
                if (conversation != null) {
                    conversation.interrupt();
                }
            }
            case RESEND -> {
                if (acknowledging && lastSent != null && channel.isWritable()) {
                    write(lastSent);
                }
            }
            case BAD_CHECKSUM -> write(acknowledging ? new byte[] {'-'} : frame("E01"));
            case OVERSIZED -> drop("a packet is longer than " + PACKET_SIZE + " bytes");
            case FOREIGN -> drop("it does not speak gdb's protocol");
        }
    }

    private void accept(String payload) {
        backlog.add(payload);
        backlogBytes += payload.length() + REQUEST_OVERHEAD;
        if (conversation == null && backlog.size() == 1) {
            knock(REFUSAL_MILLIS);
        }
        drain();
        throttle();
    }

    /** Asks to become the client, again and again for a while. */
    private void knock(int patienceMillis) {
        if (closing) {
            return;
        }
        conversation = host.open(this);
        if (conversation != null) {
            drain();
        } else if (patienceMillis <= 0) {
            drop("another debugger is attached");
        } else {
            channel.eventLoop()
                    .schedule(() -> knock(patienceMillis - KNOCK_MILLIS), KNOCK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void drain() {
        if (draining || conversation == null) {
            return;
        }
        draining = true;
        try {
            while (!answering && !closing && channel.isWritable() && !backlog.isEmpty()) {
                String payload = backlog.remove();
                backlogBytes -= payload.length() + REQUEST_OVERHEAD;
                log.trace("<- {}", payload);
                if (acknowledging) {
                    write(new byte[] {'+'});
                }
                answering = true;
                conversation.request(payload);
            }
        } finally {
            draining = false;
        }
        throttle();
    }

    /** Stops reading from a peer that is ahead of us or behind with its reading, and drops one that stays so. */
    private void throttle() {
        boolean stalled = !channel.isWritable() || backlogBytes > BACKLOG_BYTES;
        if (stalled && stallTimer == null) {
            channel.config().setAutoRead(false);
            stallTimer = channel.eventLoop()
                    .schedule(
                            () -> drop("it sends requests and takes no replies"), STALL_MILLIS, TimeUnit.MILLISECONDS);
        } else if (!stalled && stallTimer != null) {
            stallTimer.cancel(false);
            stallTimer = null;
            channel.config().setAutoRead(true);
        }
    }

    private void write(byte[] bytes) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(bytes), channel.voidPromise());
    }

    private static byte[] frame(String payload) {
        byte[] text = payload.getBytes(StandardCharsets.ISO_8859_1);
        byte[] packet = new byte[text.length + 4];
        int sum = 0;
        for (byte b : text) {
            sum += b;
        }
        packet[0] = '$';
        System.arraycopy(text, 0, packet, 1, text.length);
        packet[text.length + 1] = '#';
        packet[text.length + 2] = (byte) Character.forDigit(sum >> 4 & 0xf, 16);
        packet[text.length + 3] = (byte) Character.forDigit(sum & 0xf, 16);
        return packet;
    }

    private final class Receiver extends SimpleChannelInboundHandler<Frame> {
        Receiver() {
            super(Frame.class);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Frame frame) {
            if (!closing) {
                receive(frame);
            }
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            drain();
            throttle();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            closing = true;
            backlog.clear();
            if (stallTimer != null) {
                stallTimer.cancel(false);
            }
            if (conversation != null) {
                conversation.closed();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (!(cause instanceof IOException)) {
                host.failed(cause);
            }
            drop(cause.toString());
        }
    }
}
