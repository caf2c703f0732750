package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.net.PortUnreachableException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectionKey;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A UDP socket. */
final class HostDatagrams extends HostSocket {
    private static final int LARGEST = 1 << 16;

    private record Datagram(SocketAddress sender, byte[] data) {}

    private final DatagramChannel channel;
    private final Deque<Datagram> unread = new ArrayDeque<>();

    HostDatagrams(HostSockets sockets, StandardProtocolFamily family) throws IOException {
        super(sockets, family);
        this.channel = DatagramChannel.open(family);
        prepare();
    }

    @Override
    NetworkChannel channel() {
        return channel;
    }

    @Override
    @Nullable
    SocketAddress peer() throws IOException {
        return channel.getRemoteAddress();
    }

    @Override
    Reply transfer(Request request, Undo.@Nullable Log undos) throws IOException {
        Unpacker in = new Unpacker(request.data());
        return switch (request.op()) {
            case BIND -> {
                channel.bind(address(in));
                yield Reply.DONE;
            }
            case CONNECT -> {
                SocketAddress target = in.hasMore() ? target(in) : null;
                disconnect();
                if (target != null) {
                    channel.connect(target);
                }
                yield Reply.DONE;
            }
            case SEND ->
                Reply.of(send(
                        request.flag(1) ? target(in) : peer(), request.flag(1) ? in.bytes() : request.data(), undos));
            case RECEIVE -> receive(request.flag(2), undos);
            case READY -> Reply.of((fill(1) ? Readiness.IN : 0) | (hasError() ? Readiness.ERROR : 0) | Readiness.OUT);
            case AVAILABLE -> Reply.of(fill(1) ? unread.getFirst().data().length : 0);
            case SHUTDOWN -> channel.isConnected() ? Reply.DONE : Reply.of(Errno.ENOTCONN);
            default -> Reply.of(Errno.EOPNOTSUPP);
        };
    }

    private int send(@Nullable SocketAddress target, byte[] data, Undo.@Nullable Log undos) throws IOException {
        throwError();
        if (target == null) {
            throw Errno.EDESTADDRREQ.exception();
        }
        if (sendTo(target, ByteBuffer.wrap(data)) < data.length) {
            throw later(SelectionKey.OP_WRITE);
        }
        SENT.addTo(undos);
        return data.length;
    }

    /** While connected, the JDK sends to nobody else, and drops an empty datagram. */
    private int sendTo(SocketAddress target, ByteBuffer data) throws IOException {
        SocketAddress peer = peer();
        if (peer == null || (target.equals(peer) && data.hasRemaining())) {
            return channel.send(data, target);
        }
        disconnect();
        try {
            return channel.send(data, target);
        } finally {
            fill(Integer.MAX_VALUE);
            unread.removeIf(datagram -> !datagram.sender().equals(peer));
            channel.connect(peer);
        }
    }

    /** Keeps what has come, which the JDK would throw away at the next connection. */
    private void disconnect() throws IOException {
        fill(Integer.MAX_VALUE);
        channel.disconnect();
    }

    private Reply receive(boolean peek, Undo.@Nullable Log undos) throws IOException {
        if (!fill(1)) {
            throwError();
            throw Errno.EAGAIN.exception();
        }
        Datagram datagram = peek ? unread.getFirst() : unread.removeFirst();
        if (!peek && undos != null) {
            undos.add(remaining -> unread.addFirst(datagram));
        }
        return Reply.of(pack(datagram.sender()).bytes(datagram.data()).toBytes());
    }

    /**
     * Takes in datagrams until so many are held, and returns whether any is. Receiving would bind an unbound socket.
     */
    private boolean fill(int wanted) throws IOException {
        while (unread.size() < wanted && channel.getLocalAddress() != null) {
            ByteBuffer buffer = ByteBuffer.allocate(LARGEST);
            try {
                SocketAddress sender = channel.receive(buffer);
                if (sender == null) {
                    break;
                }
                unread.add(new Datagram(sender, HostFile.filled(buffer)));
            } catch (PortUnreachableException e) {
                fail(e);
            }
        }
        if (unread.isEmpty()) {
            later(SelectionKey.OP_READ);
        }
        return !unread.isEmpty();
    }
}
