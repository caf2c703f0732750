package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A TCP or Unix stream socket. The JDK has a class for each role, so one that starts to listen gets a new channel. */
final class HostConnection extends HostSocket {
    private static final int CHUNK = 1 << 16;

    private static final int LONGEST_PATH = 100;

    @FunctionalInterface
    private interface AddressUser {
        void use(SocketAddress address) throws IOException;
    }

    private final Unread unread = new Unread();
    private SocketChannel client;
    private @Nullable ServerSocketChannel server;
    private @Nullable SocketAddress unixName;
    private boolean ended;
    private boolean outputShut;

    HostConnection(HostSockets sockets, StandardProtocolFamily family) throws IOException {
        this(sockets, family, SocketChannel.open(family));
        prepare();
    }

    private HostConnection(HostSockets sockets, StandardProtocolFamily family, SocketChannel client) {
        super(sockets, family);
        this.client = client;
    }

    @Override
    NetworkChannel channel() {
        return server != null ? server : client;
    }

    @Override
    @Nullable
    SocketAddress peer() throws IOException {
        return isConnected() ? client.getRemoteAddress() : null;
    }

    @Override
    Reply transfer(Request request, Undo.@Nullable Log undos) throws IOException {
        switch (request.op()) {
            case BIND -> bind(address(new Unpacker(request.data())), undos);
            case LISTEN -> listen(request.integer(1));
            case CONNECT -> connect(target(new Unpacker(request.data())), undos);
            case SHUTDOWN -> shutdown(request.flag(1), request.flag(2), undos);
            case ACCEPT -> {
                return accept(undos);
            }
            case SEND -> {
                return Reply.of(send(request.data(), undos));
            }
            case RECEIVE -> {
                return Reply.of(receive(request.integer(1), request.flag(2), undos));
            }
            case READY -> {
                return Reply.of(ready(request.integer(1)));
            }
            case AVAILABLE -> {
                fill();
                return Reply.of(unread.size());
            }
            default -> throw Errno.EINVAL.exception();
        }
        return Reply.DONE;
    }

    private void bind(SocketAddress address, Undo.@Nullable Log undos) throws IOException {
        reach(address, client::bind);
        if (address instanceof UnixDomainSocketAddress unix) {
            unixName = unix;
            if (undos != null) {
                undos.add(remaining -> Files.deleteIfExists(unix.getPath()));
            }
        }
    }

    /**
     * The guest's path may be relative and short where the absolute one is too long, so go by the folder's descriptor.
     */
    private static void reach(SocketAddress address, AddressUser user) throws IOException {
        Path path = address instanceof UnixDomainSocketAddress unix ? unix.getPath() : null;
        Path parent = path == null ? null : path.getParent();
        if (path == null || parent == null || HostNames.bytes(path).length() <= LONGEST_PATH) {
            user.use(address);
            return;
        }
        FileChannel folder = FileChannel.open(parent);
        try (folder) {
            user.use(UnixDomainSocketAddress.of(
                    HostNames.reach(HostNames.status(parent, true).id()).resolve(path.getFileName())));
        }
    }

    private void listen(int backlog) throws IOException {
        if (server != null) {
            return;
        }
        if (client.isConnected() || client.isConnectionPending()) {
            throw Errno.EINVAL.exception();
        }
        SocketAddress address = client.getLocalAddress();
        sockets.close(client);
        server = ServerSocketChannel.open(family);
        prepare();
        if (unixName instanceof UnixDomainSocketAddress unix) {
            // Binding makes the file anew, and the old one may have been given a stricter mode.
            Object mode = Files.getAttribute(unix.getPath(), "unix:mode");
            Files.delete(unix.getPath());
            ServerSocketChannel listener = server;
            reach(unix, near -> listener.bind(near, Math.max(1, backlog)));
            Files.setAttribute(unix.getPath(), "unix:mode", mode);
        } else {
            server.bind(address, Math.max(1, backlog));
        }
    }

    private Reply accept(Undo.@Nullable Log undos) throws IOException {
        if (server == null) {
            throw Errno.EINVAL.exception();
        }
        SocketChannel accepted = server.accept();
        if (accepted == null) {
            throw later(SelectionKey.OP_ACCEPT);
        }
        new Irreversible("the accepting of a connection").addTo(undos);
        // It keeps the listener's settings. Without SO_REUSEADDR it would bar the port for a while after it closes.
        accepted.configureBlocking(false);
        return sockets.add(new HostConnection(sockets, family, accepted), undos);
    }

    private void connect(SocketAddress address, Undo.@Nullable Log undos) throws IOException {
        if (server != null || isConnected()) {
            throw Errno.EISCONN.exception();
        }
        throwError();
        if (client.isConnectionPending()) {
            throw Errno.EALREADY.exception();
        }
        if (!client.isOpen()) {
            // The JDK closes a socket whose connection failed.
            client = SocketChannel.open(family);
            prepare();
        }
        new Irreversible("the making of a connection").addTo(undos);
        reach(address, client::connect);
        if (client.isConnectionPending() && !client.finishConnect()) {
            later(SelectionKey.OP_CONNECT);
            throw Errno.EINPROGRESS.exception();
        }
    }

    private boolean isConnected() {
        try {
            return client.isConnected() || (client.isConnectionPending() && client.finishConnect());
        } catch (IOException e) {
            fail(e);
            return false;
        }
    }

    private void requireConnection(Errno otherwise) throws IOException {
        if (!isConnected()) {
            throwError();
            throw client.isConnectionPending() ? later(SelectionKey.OP_CONNECT) : otherwise.exception();
        }
    }

    private void shutdown(boolean input, boolean output, Undo.@Nullable Log undos) throws IOException {
        if (server != null) {
            if (input) {
                stopListening(server, undos);
            }
            return;
        }
        requireConnection(Errno.ENOTCONN);
        SENT.addTo(undos);
        if (input) {
            fill();
            client.shutdownInput();
        }
        if (output) {
            outputShut = true;
            client.shutdownOutput();
        }
    }

    private void stopListening(ServerSocketChannel listener, Undo.@Nullable Log undos) throws IOException {
        new Irreversible("the shutting down of a listening socket").addTo(undos);
        sockets.close(listener);
        server = null;
        client = SocketChannel.open(family);
        prepare();
    }

    private int send(byte[] data, Undo.@Nullable Log undos) throws IOException {
        requireConnection(Errno.EPIPE);
        throwError();
        int count = client.write(ByteBuffer.wrap(data));
        if (count == 0 && data.length > 0) {
            throw later(SelectionKey.OP_WRITE);
        }
        SENT.addTo(undos);
        return count;
    }

    private byte[] receive(int length, boolean peek, Undo.@Nullable Log undos) throws IOException {
        if (unread.size() == 0) {
            requireConnection(Errno.ENOTCONN);
        }
        if (unread.size() < length) {
            fill();
        }
        if (unread.size() == 0) {
            throwError();
            if (!ended) {
                throw later(SelectionKey.OP_READ);
            }
        }
        ByteBuffer buffer = ByteBuffer.allocate(Math.min(length, unread.size()));
        unread.moveTo(buffer, false);
        if (peek) {
            unread.putBack(buffer.array());
            return buffer.array();
        }
        return unread.consumed(buffer.array(), undos);
    }

    /** Takes in what has come, as the only way to peek at it or to tell it from the end. */
    private void fill() {
        if (ended || unread.size() >= CHUNK || !isConnected()) {
            return;
        }
        ByteBuffer buffer = ByteBuffer.allocate(CHUNK);
        try {
            ended = client.read(buffer) < 0;
            unread.append(HostFile.filled(buffer));
        } catch (IOException e) {
            ended = true;
            outputShut = true;
            fail(e);
        }
    }

    private int ready(int wanted) throws IOException {
        if (server != null) {
            return readyFor(server, SelectionKey.OP_ACCEPT) ? Readiness.IN : 0;
        }
        if (!isConnected() && client.isConnectionPending()) {
            later(SelectionKey.OP_CONNECT);
            return 0;
        }
        fill();
        int events = (hasError() ? Readiness.ERROR | Readiness.IN : 0) | (unread.size() > 0 ? Readiness.IN : 0);
        if (!client.isConnected()) {
            return events | Readiness.OUT | Readiness.HANG_UP;
        }
        if (ended) {
            events |= Readiness.IN | Readiness.PEER_SHUT | (outputShut ? Readiness.HANG_UP : 0);
        } else if (unread.size() < CHUNK) {
            later(SelectionKey.OP_READ);
        }
        boolean writable = (wanted & Readiness.OUT) != 0 && (outputShut || readyFor(client, SelectionKey.OP_WRITE));
        return writable ? events | Readiness.OUT : events;
    }

    private boolean readyFor(SelectableChannel channel, int operation) throws IOException {
        boolean ready = sockets.probe(channel, operation) != 0;
        if (!ready) {
            later(operation);
        }
        return ready;
    }
}
