package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.SocketSetting;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.SharedFiles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A socket that is the host's. */
final class OutsideSocket extends GuestSocket {
    private final int handle;
    private long transfers;

    OutsideSocket(SharedFiles shared, int flags, Endpoint.Family family, Type type) {
        this(shared, flags, family, type, shared.system().outside().sockets().open(family, type == Type.STREAM));
    }

    private OutsideSocket(SharedFiles shared, int flags, Endpoint.Family family, Type type, int handle) {
        super(shared, flags, family, type);
        this.handle = handle;
    }

    @Override
    void bind(Caller call, Endpoint address) {
        sockets().bind(handle, address);
    }

    @Override
    void listen(int backlog) {
        sockets().listen(handle, backlog);
        setOption("SO_ACCEPTCONN", 1);
    }

    @Override
    GuestSocket accept(Caller call) {
        transfers++;
        GuestSocket accepted =
                new OutsideSocket(shared(), 0, family(), type(), sockets().accept(handle));
        accepted.inheritOptions(this);
        accepted.retain();
        return accepted;
    }

    @Override
    void connect(Caller call, @Nullable Endpoint address) {
        if (address == null && type() == Type.STREAM) {
            throw Errno.EAFNOSUPPORT.exception();
        }
        sockets().connect(handle, address);
    }

    @Override
    int send(Caller call, Message message) {
        if (!message.rights().isEmpty()) {
            throw Errno.EOPNOTSUPP.exception();
        }
        transfers++;
        return sockets().send(handle, message.data(), type() == Type.STREAM ? null : message.address());
    }

    @Override
    Message receive(Caller call, int length, boolean peek) {
        transfers++;
        if (type() == Type.STREAM) {
            return Message.of(sockets().receive(handle, length, peek));
        }
        OutsideSockets.Datagram datagram = sockets().receiveDatagram(handle, peek);
        return new Message(datagram.data(), datagram.sender(), List.of());
    }

    @Override
    void shutdown(boolean input, boolean output) {
        sockets().shutdown(handle, input, output);
        if (input) {
            setOption("SO_ACCEPTCONN", 0);
        }
    }

    @Override
    Endpoint address(boolean ofPeer) {
        return sockets().name(handle, ofPeer);
    }

    @Override
    void checkError() {
        sockets().checkError(handle);
    }

    @Override
    void configure(SocketSetting setting, int value) {
        sockets().set(handle, setting, value);
    }

    @Override
    public int ready(Caller call, int wanted) {
        return outside().handles().ready(handle, wanted);
    }

    @Override
    public long edges() {
        return transfers;
    }

    @Override
    public int available() {
        return outside().handles().available(handle);
    }

    @Override
    protected void close() {
        outside().handles().close(handle);
    }

    private OutsideSockets sockets() {
        return outside().sockets();
    }
}
