package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.SocketSetting;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.state.Copier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A socket of any family. What would have to wait fails with EAGAIN. */
abstract class GuestSocket extends OpenFile {
    /** The types of socket, by the end of their C names. */
    enum Type {
        STREAM,
        DGRAM,
        SEQPACKET
    }

    private final Endpoint.Family family;
    private final Type type;
    private Map<String, Long> options = new HashMap<>();

    GuestSocket(SharedFiles shared, int flags, Endpoint.Family family, Type type) {
        super(shared, flags | OpenFlags.READ_WRITE);
        this.family = family;
        this.type = type;
    }

    final Endpoint.Family family() {
        return family;
    }

    final Type type() {
        return type;
    }

    /** The value of an option, by its C name, as last set. Times are in nanoseconds. */
    final long option(String name, long unset) {
        return options.getOrDefault(name, unset);
    }

    final void setOption(String name, long value) {
        options.put(name, value);
    }

    /** Takes a listener's options, but not its timeouts: recordings do not expect those to read the clock. */
    final void inheritOptions(GuestSocket listener) {
        options.putAll(listener.options);
        options.keySet().removeAll(List.of("SO_ACCEPTCONN", "SO_RCVTIMEO", "SO_SNDTIMEO"));
    }

    abstract void bind(Caller call, Endpoint address);

    abstract void listen(int backlog);

    /** A new connection, which the caller must release. */
    abstract GuestSocket accept(Caller call);

    /** Connects; or, given no address, ends a datagram socket's connection. */
    abstract void connect(Caller call, @Nullable Endpoint address);

    /** Returns how many bytes went. It retains the rights itself. */
    abstract int send(Caller call, Message message);

    abstract Message receive(Caller call, int length, boolean peek);

    abstract void shutdown(boolean input, boolean output);

    abstract Endpoint address(boolean ofPeer);

    /** Throws the pending error, if there is one, and clears it. */
    abstract void checkError();

    /** Passes an option on to the host, if that has a part in this socket. */
    void configure(SocketSetting setting, int value) {}

    @Override
    public final byte[] read(Caller call, int length) {
        Message message = receive(call, length, false);
        message.rights().forEach(OpenFile::release);
        return message.data().length > length ? Arrays.copyOf(message.data(), length) : message.data();
    }

    @Override
    public final int write(Caller call, byte[] data) {
        return send(call, Message.of(data));
    }

    @Override
    public final boolean takesRecords() {
        return type != Type.STREAM;
    }

    @Override
    public final long patience(boolean writing) {
        long nanos = option(writing ? "SO_SNDTIMEO" : "SO_RCVTIMEO", 0);
        return nanos == 0 ? Call.FOREVER : nanos;
    }

    @Override
    public final FileStatus status() {
        return guestStatus(serial(), FileStatus.SOCKET | 0777, 0);
    }

    @Override
    public final String name() {
        return "socket:[" + serial() + "]";
    }

    @Override
    protected void adopt(Copier copier) {
        options = new HashMap<>(options);
    }
}
