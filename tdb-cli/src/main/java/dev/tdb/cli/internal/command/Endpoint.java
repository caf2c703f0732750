package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.rsp.internal.wire.SocketTransport;
import dev.tdb.rsp.internal.wire.StreamTransport;
import dev.tdb.rsp.internal.wire.Transport;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Where gdb finds the server: a socket that is already listening, or standard input and output. Loads no Netty. */
final class Endpoint implements AutoCloseable {
    private static final String STDIO = "-";
    private static final int LAST_PORT = 65535;

    private final @Nullable ServerSocketChannel socket;

    /** The name of a Unix socket, or empty. */
    private final String path;

    private Endpoint(@Nullable ServerSocketChannel socket, String path) {
        this.path = path;
        this.socket = socket;
    }

    /** The descriptors for a guest whose server is at this address: never those that carry the protocol. */
    static Stdio stdioBeside(String address) {
        return address.equals(STDIO) ? Stdio.standardErrorOnly() : Stdio.inherited();
    }

    /** Listens at {@code [HOST:]PORT} or at a path with a slash in it, or takes the standard streams for {@code -}. */
    static Endpoint open(String address) {
        if (address.contains("/")) {
            return new Endpoint(listenAtPath(address), address);
        }
        return new Endpoint(address.equals(STDIO) ? null : listen(parse(address)), "");
    }

    /** Says where to connect, and warns if other machines can. */
    Endpoint announce(Console console) {
        if (socket == null) {
            return this;
        }
        if (!path.isEmpty()) {
            console.line("Listening on socket " + path);
            return this;
        }
        console.line("Listening on port " + port());
        InetAddress host = socket.socket().getInetAddress();
        if (!host.isLoopbackAddress()) {
            String where = host.isAnyLocalAddress() ? "every interface" : host.getHostAddress();
            console.say("warning: listening on " + where + ", not just loopback: the protocol has no authentication,"
                    + " so whoever can connect can run code and read files as you");
        }
        return this;
    }

    /** What follows {@code target remote}. */
    String address() {
        if (!path.isEmpty()) {
            return path;
        }
        InetAddress host = socket == null
                ? InetAddress.getLoopbackAddress()
                : socket.socket().getInetAddress();
        String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
        return (name.contains(":") ? "[" + name + "]" : name) + ":" + port();
    }

    Transport transport(Logger log) {
        return socket == null
                ? new StreamTransport(
                        new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out), log)
                : new SocketTransport(
                        socket, path.isEmpty() ? StandardProtocolFamily.INET : StandardProtocolFamily.UNIX, log);
    }

    /** Takes away a Unix socket's name. The socket itself is the transport's to close. */
    @Override
    public void close() {
        if (!path.isEmpty()) {
            try {
                Files.deleteIfExists(UserFiles.path(path));
            } catch (IOException e) {
                // No one can connect to it any more.
            }
        }
    }

    private int port() {
        return socket == null ? 0 : socket.socket().getLocalPort();
    }

    private static InetSocketAddress parse(String address) {
        int colon = address.lastIndexOf(':');
        String host = address.substring(0, Math.max(0, colon));
        String port = address.substring(colon + 1);
        if (!port.matches("[0-9]{1,5}") || Integer.parseInt(port) > LAST_PORT) {
            throw new Failure("'" + address + "' is not [HOST:]PORT with a port from 0 to " + LAST_PORT);
        }
        try {
            return new InetSocketAddress(
                    InetAddress.getByName(host.isEmpty() ? "127.0.0.1" : host), Integer.parseInt(port));
        } catch (UnknownHostException e) {
            throw new Failure("cannot listen on '" + address + "': unknown host '" + host + "'", e);
        }
    }

    private static ServerSocketChannel listenAtPath(String name) {
        Path file = UserFiles.path(name);
        try {
            ServerSocketChannel socket =
                    ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(file));
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
            return socket;
        } catch (IOException e) {
            throw UserFiles.failure("cannot listen there", name, e);
        }
    }

    private static ServerSocketChannel listen(InetSocketAddress address) {
        try {
            ServerSocketChannel socket = address.getAddress() instanceof Inet4Address
                    ? ServerSocketChannel.open(StandardProtocolFamily.INET)
                    : ServerSocketChannel.open(StandardProtocolFamily.INET6);
            return socket.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address);
        } catch (IOException | UnsupportedOperationException e) {
            String cause = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
            String advice = cause.contains("in use") ? "; choose another, or 0 for any free one" : "";
            throw new Failure(
                    "cannot listen on port " + address.getPort() + " of " + address.getHostString() + ": " + cause
                            + advice,
                    e);
        }
    }
}
