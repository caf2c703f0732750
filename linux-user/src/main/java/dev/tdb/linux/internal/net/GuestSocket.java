package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Parcel;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Controllable;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A socket of any family. Its numbers are the host's. What would have to wait fails with EAGAIN. */
abstract class GuestSocket extends OpenFile implements Controllable {
    static final String RECEIVE_TIMEOUT = "SO_RCVTIMEO";
    static final String SEND_TIMEOUT = "SO_SNDTIMEO";

    /**
     * A new connection.
     *
     * @param socket its socket, which the caller must release
     * @param peer its other side, or null if the socket has to be asked
     */
    record Connection(GuestSocket socket, @Nullable Endpoint peer) {}

    private final int family;
    private final int type;
    private final int protocol;
    private Map<String, Long> options = new HashMap<>();
    private @Nullable Errno deferred;

    GuestSocket(SharedFiles shared, int flags, int family, int type, int protocol) {
        super(shared, flags | OpenFlags.READ_WRITE);
        this.family = family;
        this.type = type;
        this.protocol = protocol;
    }

    final int family() {
        return family;
    }

    final int type() {
        return type;
    }

    final int protocol() {
        return protocol;
    }

    final boolean isStream() {
        return type == OutsideSockets.STREAM;
    }

    /** Whether it has {@link Quirk#PLAIN_SOCKETS}. */
    final boolean isPlain() {
        return shared().has(Quirk.PLAIN_SOCKETS);
    }

    /** An option that the guest's kernel must heed itself, by its C name, as last set. Times are in nanoseconds. */
    final long remembered(String name, long unset) {
        return options.getOrDefault(name, unset);
    }

    final void remember(String name, long value) {
        options.put(name, value);
    }

    /** Takes a listener's options. A Unix socket's timeouts are not passed on. */
    final void inheritOptions(GuestSocket listener) {
        options.putAll(listener.options);
        options.remove("SO_ACCEPTCONN");
        if (isPlain() || family == Endpoint.UNIX) {
            options.remove(RECEIVE_TIMEOUT);
            options.remove(SEND_TIMEOUT);
        }
    }

    /** Keeps an error that came too late for one call, for the next. */
    final void defer(Errno error) {
        deferred = error;
    }

    final void throwDeferred() {
        Errno error = deferred;
        deferred = null;
        if (error != null) {
            throw error.exception();
        }
    }

    abstract void bind(Caller call, Endpoint address);

    abstract void listen(int backlog);

    abstract Connection accept(Caller call);

    abstract void connect(Caller call, Endpoint address);

    /** Returns how many bytes went. It retains the rights itself. */
    abstract int send(Caller call, Message message);

    abstract Message receive(Caller call, int length, int flags);

    abstract void shutdown(boolean input, boolean output);

    abstract Endpoint address(boolean ofPeer);

    /** Throws the pending error, if there is one, and clears it. */
    abstract void checkError();

    /** {@code room} is what the buffer holds before. */
    abstract OutsideSockets.Value option(Numbering.Item option, byte[] room);

    abstract void setOption(Numbering.Item option, byte[] value);

    /** The host's socket that answers for this one in an {@code ioctl}. */
    abstract int controlHandle();

    /** How much of its buffer is taken by what has been sent and not received; or -1 if the host knows. */
    int unsent() {
        return -1;
    }

    /** Whether it waits for a queue of the host's whose room nobody tells of. */
    abstract boolean mustRetry(boolean sendsToAddress);

    @Override
    public final long control(Call call, String request) {
        return SocketRequests.serve(call, this, request);
    }

    @Override
    public final byte[] read(Caller call, int length) {
        throwDeferred();
        Message message = receive(call, length, has(OpenFlags.NON_BLOCKING) ? Parcel.DONTWAIT : 0);
        message.releaseRights();
        return message.parcel().cut(length).data();
    }

    @Override
    public final int write(Caller call, byte[] data) {
        return send(call, Message.of(data));
    }

    @Override
    public final boolean takesRecords() {
        return !isStream();
    }

    @Override
    public final boolean hearsEmptyWrites() {
        return !isPlain();
    }

    @Override
    public long patience(boolean writing) {
        long nanos = remembered(writing ? SEND_TIMEOUT : RECEIVE_TIMEOUT, 0);
        return nanos == 0 ? Call.FOREVER : nanos;
    }

    @Override
    public FileStatus status() {
        return guestStatus(serial(), FileStatus.SOCKET | 0777, 0);
    }

    @Override
    public final String name() {
        return "socket:[" + status().inode() + "]";
    }

    @Override
    protected void adopt(Copier copier) {
        options = new HashMap<>(options);
    }
}
