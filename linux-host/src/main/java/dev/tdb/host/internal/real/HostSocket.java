package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.SocketSetting;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What stream and datagram sockets have in common. */
abstract class HostSocket extends Handle {
    static final Irreversible SENT = new Irreversible("what was sent on a socket");

    final HostSockets sockets;
    final StandardProtocolFamily family;
    private final Map<SocketSetting, Integer> settings = new LinkedHashMap<>();
    private @Nullable Errno error;

    HostSocket(HostSockets sockets, StandardProtocolFamily family) {
        this.sockets = sockets;
        this.family = family;
    }

    abstract NetworkChannel channel();

    abstract @Nullable SocketAddress peer() throws IOException;

    /** Serves the requests that differ by the kind of socket. */
    abstract Reply transfer(Request request, Undo.@Nullable Log undos) throws IOException;

    @Override
    final Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        return switch (request.op()) {
            case SOCKET_NAME -> {
                SocketAddress address = request.flag(1)
                        ? peer()
                        : channel().isOpen() ? channel().getLocalAddress() : null;
                if (address == null && request.flag(1)) {
                    throw Errno.ENOTCONN.exception();
                }
                yield Reply.of(pack(address).toBytes());
            }
            case SOCKET_OPTION -> {
                SocketSetting setting = SocketSetting.values()[request.integer(1)];
                settings.put(setting, request.integer(2));
                apply(setting, request.integer(2));
                yield Reply.DONE;
            }
            case SOCKET_ERROR -> {
                transfer(Request.of(HostOp.READY, 0, 0), undos);
                throwError();
                yield Reply.DONE;
            }
            default -> transfer(request, undos);
        };
    }

    @Override
    void close() throws IOException {
        sockets.close((SelectableChannel) channel());
    }

    /** Keeps an error for the next call that can report it. */
    final void fail(IOException e) {
        error = sockets.errno(e);
    }

    final boolean hasError() {
        return error != null;
    }

    final void throwError() {
        Errno pending = error;
        error = null;
        if (pending != null) {
            throw pending.exception();
        }
    }

    /** Makes a new channel non-blocking, with the settings so far. */
    final void prepare() throws IOException {
        ((SelectableChannel) channel()).configureBlocking(false);
        // Unlike Linux, the JDK lets a listener reuse its address unasked.
        apply(SocketSetting.REUSE_ADDRESS, 0);
        for (Map.Entry<SocketSetting, Integer> setting : settings.entrySet()) {
            apply(setting.getKey(), setting.getValue());
        }
    }

    /** Asks for a ring when the channel is ready, and gives the failure to throw until then. */
    final ErrnoException later(int operation) throws IOException {
        sockets.ringWhenReady((SelectableChannel) channel(), operation);
        return Errno.EAGAIN.exception();
    }

    /** An address to reach. For the JDK the wildcard would mean this machine's name; for Linux it is loopback. */
    static SocketAddress target(Unpacker in) throws IOException {
        SocketAddress address = address(in);
        if (address instanceof InetSocketAddress inet && inet.getAddress().isAnyLocalAddress()) {
            return new InetSocketAddress(
                    inet.getAddress().getAddress().length == 4 ? "127.0.0.1" : "::1", inet.getPort());
        }
        return address;
    }

    static SocketAddress address(Unpacker in) throws IOException {
        Endpoint endpoint = Endpoint.unpack(in);
        return endpoint.family() == Endpoint.Family.UNIX
                ? UnixDomainSocketAddress.of(HostNames.path(endpoint.address()))
                : new InetSocketAddress(
                        InetAddress.getByAddress(ByteStrings.bytes(endpoint.address())), endpoint.port());
    }

    final Packer pack(@Nullable SocketAddress address) {
        Endpoint.Family kind = Endpoint.Family.of(family);
        if (address instanceof InetSocketAddress inet) {
            String bytes = ByteStrings.of(inet.getAddress().getAddress());
            if (bytes.length() < kind.addressLength()) {
                bytes = "\0".repeat(10) + "\u00ff\u00ff" + bytes;
            }
            return new Endpoint(kind, bytes, inet.getPort()).pack(new Packer());
        }
        return (address instanceof UnixDomainSocketAddress unix
                        ? new Endpoint(kind, HostNames.bytes(unix.getPath()), 0)
                        : kind.unnamed())
                .pack(new Packer());
    }

    private void apply(SocketSetting setting, int value) throws IOException {
        switch (setting) {
            case REUSE_ADDRESS -> set(StandardSocketOptions.SO_REUSEADDR, value != 0);
            case REUSE_PORT -> set(StandardSocketOptions.SO_REUSEPORT, value != 0);
            case KEEP_ALIVE -> set(StandardSocketOptions.SO_KEEPALIVE, value != 0);
            case BROADCAST -> set(StandardSocketOptions.SO_BROADCAST, value != 0);
            case NO_DELAY -> set(StandardSocketOptions.TCP_NODELAY, value != 0);
            case SEND_BUFFER -> set(StandardSocketOptions.SO_SNDBUF, value);
            case RECEIVE_BUFFER -> set(StandardSocketOptions.SO_RCVBUF, value);
            // Any other time would block the closing thread; the kernel sends what is left regardless.
            case LINGER -> set(StandardSocketOptions.SO_LINGER, value == 0 ? 0 : -1);
        }
    }

    private <T> void set(SocketOption<T> option, T value) throws IOException {
        if (channel().isOpen() && channel().supportedOptions().contains(option)) {
            channel().setOption(option, value);
        }
    }
}
