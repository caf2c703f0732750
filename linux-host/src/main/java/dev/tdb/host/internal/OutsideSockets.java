package dev.tdb.host.internal;

import org.jspecify.annotations.Nullable;

/** The host's sockets. A call that would block fails with EAGAIN or EINPROGRESS, and an arrival follows. */
public final class OutsideSockets {
    /**
     * A datagram.
     *
     * @param sender where it came from
     * @param data all its bytes
     */
    public record Datagram(Endpoint sender, byte[] data) {}

    private final Journal journal;

    OutsideSockets(Journal journal) {
        this.journal = journal;
    }

    public int open(Endpoint.Family family, boolean stream) {
        return (int)
                ask(Request.of(HostOp.SOCKET, family.ordinal(), stream ? 1 : 0)).value();
    }

    public void bind(int handle, Endpoint address) {
        ask(Request.of(HostOp.BIND, handle).with(address.pack(new Packer()).toBytes()));
    }

    public void listen(int handle, int backlog) {
        ask(Request.of(HostOp.LISTEN, handle, backlog));
    }

    public int accept(int handle) {
        return (int) ask(Request.of(HostOp.ACCEPT, handle)).value();
    }

    /** Connects; or, given no address, ends a datagram socket's connection. */
    public void connect(int handle, @Nullable Endpoint address) {
        Packer out = address == null ? new Packer() : address.pack(new Packer());
        ask(Request.of(HostOp.CONNECT, handle).with(out.toBytes()));
    }

    public int send(int handle, byte[] data, @Nullable Endpoint target) {
        Request request = target == null
                ? Request.of(HostOp.SEND, handle, 0).with(data)
                : Request.of(HostOp.SEND, handle, 1)
                        .with(target.pack(new Packer()).bytes(data).toBytes());
        return (int) Math.min(data.length, ask(request).value());
    }

    public byte[] receive(int handle, int length, boolean peek) {
        return OutsideHandles.atMost(
                length,
                ask(Request.of(HostOp.RECEIVE, handle, length, peek ? 1 : 0)).data());
    }

    public Datagram receiveDatagram(int handle, boolean peek) {
        Unpacker in = new Unpacker(
                ask(Request.of(HostOp.RECEIVE, handle, 0, peek ? 1 : 0)).data());
        return new Datagram(Endpoint.unpack(in), in.bytes());
    }

    public void shutdown(int handle, boolean input, boolean output) {
        ask(Request.of(HostOp.SHUTDOWN, handle, input ? 1 : 0, output ? 1 : 0));
    }

    public Endpoint name(int handle, boolean peer) {
        return Endpoint.unpack(new Unpacker(
                ask(Request.of(HostOp.SOCKET_NAME, handle, peer ? 1 : 0)).data()));
    }

    /** Throws the pending error, if there is one, and clears it. */
    public void checkError(int handle) {
        ask(Request.of(HostOp.SOCKET_ERROR, handle));
    }

    public void set(int handle, SocketSetting setting, int value) {
        ask(Request.of(HostOp.SOCKET_OPTION, handle, setting.ordinal(), value));
    }

    private Reply ask(Request request) {
        return journal.exchange(request).orThrow();
    }
}
