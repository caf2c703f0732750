package dev.tdb.rsp.internal.wire;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a byte stream into frames. Until the first good packet, any byte outside the protocol ends the stream: a web
 * page can make a browser post packets to a loopback port, but not without an HTTP header in front.
 */
final class FrameDecoder extends ByteToMessageDecoder {
    private static final int CONTROL_C = 0x03;

    /** The second byte of telnet's break, which gdb sends after {@code set remote interrupt-sequence BREAK}. */
    private static final int TELNET_BREAK = 0xf3;

    private enum State {
        BETWEEN,
        PAYLOAD,
        CHECKSUM_HIGH,
        CHECKSUM_LOW,
        DISCARDING
    }

    private final StringBuilder payload = new StringBuilder();
    private State state = State.BETWEEN;
    private boolean opened;
    private boolean acknowledged;

    /** The first packet of a peer that acknowledges, until it has acknowledged the reply. */
    private @Nullable String greeting;

    private int sum;
    private int checksumHigh;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> frames) {
        while (in.isReadable() && state != State.DISCARDING) {
            int next = in.readUnsignedByte();
            switch (state) {
                case BETWEEN -> between(next, frames);
                case PAYLOAD -> inPayload(next, frames);
                case CHECKSUM_HIGH -> {
                    checksumHigh = next;
                    state = State.CHECKSUM_LOW;
                }
                default -> endPacket(next, frames);
            }
        }
        in.skipBytes(in.readableBytes());
    }

    private void between(int next, List<Object> frames) {
        switch (next) {
            case '$' -> beginPacket();
            case '+' -> {
                acknowledged = true;
                greeting = null;
            }
            case '-' -> frames.add(Frame.Control.RESEND);
            case CONTROL_C -> frames.add(Frame.Control.INTERRUPT);
            default -> {
                if (!opened) {
                    giveUp(Frame.Control.FOREIGN, frames);
                } else if (next == TELNET_BREAK) {
                    frames.add(Frame.Control.INTERRUPT);
                }
            }
        }
    }

    private void beginPacket() {
        payload.setLength(0);
        sum = 0;
        state = State.PAYLOAD;
    }

    private void inPayload(int next, List<Object> frames) {
        if (next == '#') {
            state = State.CHECKSUM_HIGH;
        } else if (next == '$') {
            beginPacket();
        } else if (payload.length() == Link.PACKET_SIZE) {
            giveUp(Frame.Control.OVERSIZED, frames);
        } else {
            payload.append((char) next);
            sum += next;
        }
    }

    private void endPacket(int checksumLow, List<Object> frames) {
        state = State.BETWEEN;
        if (HexFormat.isHexDigit(checksumHigh)
                && HexFormat.isHexDigit(checksumLow)
                && (HexFormat.fromHexDigit(checksumHigh) << 4 | HexFormat.fromHexDigit(checksumLow)) == (sum & 0xff)) {
            deliver(payload.toString(), frames);
        } else {
            frames.add(Frame.Control.BAD_CHECKSUM);
        }
    }

    /** gdb repeats its greeting to a server that is still starting, and a second reply would put it out of step. */
    private void deliver(String packet, List<Object> frames) {
        if (!packet.equals(greeting)) {
            greeting = !opened && acknowledged && packet.startsWith("qSupported") ? packet : null;
            opened = true;
            frames.add(new Frame.Packet(packet));
        }
    }

    private void giveUp(Frame.Control reason, List<Object> frames) {
        state = State.DISCARDING;
        frames.add(reason);
    }
}
