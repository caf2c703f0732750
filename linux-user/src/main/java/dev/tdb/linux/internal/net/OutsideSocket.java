package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.ProgramStart;
import dev.tdb.host.internal.RecordedSockets;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A socket that is the host's. */
final class OutsideSocket extends GuestSocket {
    private final int handle;
    private long transfers;
    private @Nullable Endpoint shownName;

    /** Whether a host process may have set its options. */
    private boolean foreign;

    /** 1 or 2 if it is tdb's standard output or error, and otherwise 0. */
    private int standard;

    OutsideSocket(SharedFiles shared, int flags, int family, int type, int protocol) {
        this(shared, flags, family, type, protocol, sockets(shared).open(family, type, protocol));
    }

    OutsideSocket(SharedFiles shared, int flags, int family, int type, int protocol, int handle) {
        super(shared, flags, family, type, protocol);
        this.handle = handle;
    }

    /** One that a host process made. {@code inheritedAs} is the descriptor that tdb got it as, or -1. */
    static OutsideSocket foreign(SharedFiles shared, Opened opened, int inheritedAs) {
        int handle = opened.handle();
        OutsideSocket socket = new OutsideSocket(
                shared,
                opened.flags(),
                number(shared, handle, OutsideSockets.SO_DOMAIN),
                number(shared, handle, OutsideSockets.SO_TYPE),
                number(shared, handle, OutsideSockets.SO_PROTOCOL),
                handle);
        socket.foreign = true;
        socket.standard = inheritedAs == 1 || inheritedAs == 2 ? inheritedAs : 0;
        return socket;
    }

    /** The host's handle, whatever the quirks. */
    @Override
    int controlHandle() {
        return handle;
    }

    @Override
    void bind(Caller call, Endpoint address) {
        sockets()
                .bind(
                        handle,
                        locate(call, address, PathResolver.Use.ENTRY),
                        call.files().folder().umask());
        if (address.namesFile()) {
            shownName = Endpoint.unix(address.unixName());
        }
    }

    @Override
    void listen(int backlog) {
        sockets().listen(handle, backlog);
        remember("SO_ACCEPTCONN", 1);
    }

    @Override
    Connection accept(Caller call) {
        transfers++;
        OutsideSockets.Accepted accepted = sockets().accept(handle);
        OutsideSocket socket = new OutsideSocket(shared(), 0, family(), type(), protocol(), accepted.handle());
        socket.inheritOptions(this);
        socket.foreign = foreign;
        socket.shownName = shownName;
        socket.retain();
        return new Connection(socket, accepted.peer());
    }

    @Override
    void connect(Caller call, Endpoint address) {
        if (isPlain() && address.family() == Endpoint.UNSPECIFIED && isStream()) {
            throw Errno.EAFNOSUPPORT.exception();
        }
        connect(locate(call, address, PathResolver.Use.CHANGE));
    }

    /** The file that the address may name has been looked up. */
    void connect(Endpoint address) {
        sockets().connect(handle, address);
    }

    @Override
    int send(Caller call, Message message) {
        Parcel parcel = message.parcel();
        Endpoint target = parcel.address();
        if (target != null && type() == OutsideSockets.DATAGRAM) {
            parcel = parcel.withAddress(locate(call, target, PathResolver.Use.CHANGE));
        } else if (target != null && target.namesFile() && family() == Endpoint.UNIX) {
            // Linux refuses it or ignores it, unread.
            parcel = parcel.withAddress(Endpoint.unix(""));
        }
        if (family() == Endpoint.NETLINK) {
            parcel = parcel.withData(Netlink.convert(call.table(), Shape.Way.TO_HOST, protocol(), parcel.data()));
        }
        if (!message.rights().isEmpty() && !isPlain()) {
            // Those who wait on a file that moves to the host must now wait there.
            call.wakeIo();
        }
        return send(parcel, message.rights());
    }

    /** The file that the parcel's address may name has been looked up. */
    int send(Parcel parcel, List<OpenFile> rights) {
        List<ProgramStart.Lent> files = new ArrayList<>();
        for (OpenFile file : rights) {
            int lent = isPlain() ? Opened.NO_HANDLE : file.lend();
            if (lent == Opened.NO_HANDLE) {
                throw Errno.EOPNOTSUPP.exception();
            }
            files.add(new ProgramStart.Lent(lent, file.flags()));
        }
        transfers++;
        boolean bare = parcel.flags() == 0
                && parcel.address() == null
                && parcel.controls().isEmpty()
                && files.isEmpty();
        return standard != 0 && bare
                ? outside().handles().write(handle, parcel.data(), standard)
                : sockets().send(handle, parcel, files);
    }

    @Override
    Message receive(Caller call, int length, int flags) {
        transfers++;
        OutsideSockets.Received received = sockets().receive(handle, length, flags, !isStream());
        List<OpenFile> rights = new ArrayList<>();
        for (Opened file : received.files()) {
            rights.add(new ForeignFiles().adopt(shared(), file, -1).retain());
        }
        Parcel parcel = received.parcel();
        if (family() == Endpoint.NETLINK) {
            byte[] data = Netlink.convert(call.table(), Shape.Way.TO_GUEST, protocol(), parcel.data());
            parcel = new Parcel(data, parcel.length(), parcel.flags(), parcel.address(), parcel.controls());
        }
        return new Message(parcel, rights);
    }

    @Override
    void shutdown(boolean input, boolean output) {
        sockets().shutdown(handle, input, output);
        if (input) {
            remember("SO_ACCEPTCONN", 0);
        }
    }

    @Override
    Endpoint address(boolean ofPeer) {
        return ofPeer || shownName == null || isPlain() ? sockets().name(handle, ofPeer) : shownName;
    }

    @Override
    void checkError() {
        sockets().checkError(handle);
    }

    @Override
    OutsideSockets.Value option(Numbering.Item option, byte[] room) {
        return sockets().option(handle, option.level(), option.number(), room);
    }

    @Override
    void setOption(Numbering.Item option, byte[] value) {
        sockets().setOption(handle, option.level(), option.number(), value);
    }

    /** Sets an option as {@link Quirk#PLAIN_SOCKETS} did. */
    void configure(RecordedSockets.Setting setting, int value) {
        outside().sockets().asRecorded().set(handle, setting, value);
    }

    @Override
    boolean mustRetry(boolean sendsToAddress) {
        return family() == Endpoint.UNIX && sendsToAddress && !isPlain();
    }

    @Override
    public long patience(boolean writing) {
        if (!foreign || remembered(writing ? SEND_TIMEOUT : RECEIVE_TIMEOUT, -1) >= 0) {
            return super.patience(writing);
        }
        int name = writing ? OutsideSockets.SO_SNDTIMEO : OutsideSockets.SO_RCVTIMEO;
        OutsideSockets.Value time = sockets().option(handle, OutsideSockets.SOL_SOCKET, name, new byte[2 * Long.BYTES]);
        long nanos = SocketOptions.nanos(ByteStrings.bytes(time.bytes()));
        return nanos == 0 ? Caller.FOREVER : nanos;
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
    public FileStatus status() {
        return isPlain() ? super.status() : outside().handles().status(handle);
    }

    @Override
    public int handle() {
        return isPlain() ? Opened.NO_HANDLE : handle;
    }

    @Override
    public boolean needsRelay() {
        return standard != 0 && outside().isSaved();
    }

    /** Linux opens no socket again, but {@code /dev/stdout} must work whatever tdb was started from. */
    @Override
    public @Nullable OpenFile reopen(int newFlags) {
        return foreign ? this : null;
    }

    @Override
    protected void close() {
        outside().handles().close(handle);
    }

    private Endpoint locate(Caller call, Endpoint address, PathResolver.Use use) {
        return family() == Endpoint.UNIX ? Addresses.locate(call, address, use) : address;
    }

    private OutsideSockets sockets() {
        return sockets(shared());
    }

    private static OutsideSockets sockets(SharedFiles shared) {
        OutsideSockets sockets = shared.system().outside().sockets();
        return shared.has(Quirk.PLAIN_SOCKETS) ? sockets.asRecorded() : sockets;
    }

    private static int number(SharedFiles shared, int handle, int name) {
        return HostForm.number(sockets(shared)
                .option(handle, OutsideSockets.SOL_SOCKET, name, new byte[Integer.BYTES])
                .bytes());
    }
}
