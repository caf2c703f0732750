package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.state.Copier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Unix socket that a guest made. Its <em>outer</em> socket is the host's: it holds the name and the options, and
 * carries what involves a host process. Once the socket has <em>moved</em>, the outer one carries everything.
 */
final class UnixSocket extends GuestSocket {
    /** About what Linux charges for a small message. */
    private static final int OVERHEAD = 768;

    private static final int PLAIN_OVERHEAD = 64;

    /** How much smaller than its sender's buffer a datagram must be. */
    private static final int MARGIN = 32;

    /** The options whose effects only the host's sockets have. */
    private static final Set<String> ONLY_ON_HOST = Set.of(
            "SO_PEEK_OFF",
            "SO_PASSSEC",
            "SO_PEERSEC",
            "SO_PEERGROUPS",
            "SO_ATTACH_FILTER",
            "SO_TIMESTAMP_OLD",
            "SO_TIMESTAMP_NEW",
            "SO_TIMESTAMPNS_OLD",
            "SO_TIMESTAMPNS_NEW");

    // SocketMove works on these.
    Inbox inbox;
    Deque<UnixSocket> waiting = new ArrayDeque<>();

    @Nullable
    UnixSocket peer;
    /** How the host reaches it, if its outer socket is bound. */
    @Nullable
    Endpoint reach;

    boolean moved;
    boolean inputShut;
    boolean outputShut;

    private Map<Numbering.Item, String> settings = new LinkedHashMap<>();
    private Endpoint name = Endpoint.unix("");
    private @Nullable OutsideSocket outer;
    private boolean reset;
    private int backlog = -1;
    private int pid;
    private long changes;

    UnixSocket(SharedFiles shared, int flags, int type, int pid) {
        super(shared, flags, Endpoint.UNIX, type, 0);
        this.inbox = new Inbox(isPlain() ? PLAIN_OVERHEAD : OVERHEAD);
        this.pid = pid;
    }

    /** Makes a socket that is connected to this one. */
    UnixSocket newPeer(int flags, int peerPid) {
        UnixSocket other = new UnixSocket(shared(), flags, type(), peerPid);
        other.peer = this;
        peer = other;
        return other;
    }

    /** The process at the other end, or 0 if it is no guest. */
    int peerPid() {
        return peer == null ? 0 : peer.pid;
    }

    boolean isDatagram() {
        return type() == OutsideSockets.DATAGRAM;
    }

    boolean isNamed() {
        return !name.unixName().isEmpty();
    }

    UnixNames names() {
        return new UnixNames(shared(), type());
    }

    OutsideSocket outer() {
        if (outer == null) {
            int type = isPlain() ? OutsideSockets.STREAM : type();
            return useOuter(new OutsideSocket(shared(), 0, Endpoint.UNIX, type, 0));
        }
        return outer;
    }

    /** Takes another outer socket, and gives it the options. */
    OutsideSocket useOuter(int handle) {
        return useOuter(new OutsideSocket(shared(), 0, Endpoint.UNIX, type(), 0, handle));
    }

    /** A new socket of the host's that could send to this one. */
    OutsideSocket stranger() {
        return new OutsideSocket(shared(), 0, Endpoint.UNIX, type(), 0);
    }

    /** Lets go of the outer socket of one that is closed. */
    void dropOuter() {
        if (outer != null) {
            outer.release();
            outer = null;
        }
    }

    @Override
    void bind(Caller call, Endpoint address) {
        boolean automatic =
                address.family() == Endpoint.UNIX && address.unixName().isEmpty();
        if (isNamed() && automatic && !isPlain()) {
            return;
        }
        Arguments.require(!isNamed() || (reach != null && !isPlain()));
        Endpoint located = Addresses.locate(call, address, PathResolver.Use.ENTRY);
        if (isPlain() && !address.namesFile()) {
            located = automatic
                    ? Endpoint.unix("\0" + Long.toHexString(0x100000 | serial()).substring(1))
                    : address;
            if (names().find(located) != null) {
                throw Errno.EADDRINUSE.exception();
            }
        } else {
            outer().bind(call, located);
            located = automatic ? outer().address(false) : located;
            reach = located.lasting();
        }
        name = Endpoint.unix(located.unixName());
        names().add(this, located);
    }

    @Override
    void listen(int wanted) {
        if (isDatagram()) {
            throw Errno.EOPNOTSUPP.exception();
        }
        Arguments.require(isNamed() && peer == null && !(moved && isPlain()));
        Endpoint bound = reach;
        if (!isPlain()) {
            outer().listen(wanted);
        } else if (!isListening() && listensOutside() && bound != null) {
            outer().listen(wanted);
            names().add(this, bound);
        }
        backlog = wanted;
        remember("SO_ACCEPTCONN", 1);
    }

    @Override
    Connection accept(Caller call) {
        if (isDatagram()) {
            throw Errno.EOPNOTSUPP.exception();
        }
        Arguments.require(isListening() || isWhollyOutside());
        if (!waiting.isEmpty()) {
            call.wakeIo();
            return new Connection(waiting.removeFirst(), null);
        }
        Arguments.require(!inputShut);
        if (listensOutside() || isWhollyOutside()) {
            return outer().accept(call);
        }
        throw Errno.EAGAIN.exception();
    }

    @Override
    void connect(Caller call, Endpoint address) {
        if (isWhollyOutside()) {
            outer().connect(call, address);
            peer = null;
        } else if (isDatagram()) {
            connectDatagrams(call, address);
        } else {
            Arguments.require(address.family() != Endpoint.UNSPECIFIED && !isListening());
            if (peer != null || moved) {
                throw Errno.EISCONN.exception();
            }
            UnixSocket found = find(call, address);
            if (isPlain() ? found == null && isStream() && address.namesFile() : found == null || found.moved) {
                Endpoint located = Addresses.locate(call, address, PathResolver.Use.CHANGE);
                outer().connect(located);
                moved = true;
            } else {
                join(call, require(found));
            }
        }
    }

    @Override
    int send(Caller call, Message message) {
        Endpoint address = message.parcel().address();
        requirePeerForPackets();
        if (!moved && (message.parcel().flags() & Parcel.OOB) != 0) {
            if (!isStream()) {
                throw Errno.EOPNOTSUPP.exception();
            }
            move(call);
        }
        UnixSocket target = moved ? null : isDatagram() && address != null ? find(call, address) : peer;
        boolean leaves = isDatagram() && !isPlain() && (target == null ? address != null : target.moved);
        if (leaves && address == null) {
            move(call);
        } else if (leaves && !moved && outputShut) {
            throw Errno.EPIPE.exception();
        }
        if (moved || leaves) {
            nameForCredentials(call);
            return outer().send(call, Ancillary.asTdb(message, call, identity()));
        }
        if (address != null && isStream()) {
            throw (peer == null ? Errno.EOPNOTSUPP : Errno.EISCONN).exception();
        }
        if (target == null && !(isDatagram() && address != null)) {
            throw Errno.ENOTCONN.exception();
        }
        return deliver(call, require(target), message);
    }

    @Override
    Message receive(Caller call, int length, int flags) {
        if (moved && inbox.isEmpty()) {
            return outer().receive(call, length, flags);
        }
        requirePeerForPackets();
        if ((flags & Parcel.OOB) != 0) {
            throw (isStream() ? Errno.EINVAL : Errno.EOPNOTSUPP).exception();
        }
        if (inbox.isEmpty()) {
            checkError();
            Arguments.require(peer != null || isDatagram());
            if (inputShut && (!isDatagram() || (flags & Parcel.DONTWAIT) == 0 || isPlain())) {
                return Message.of(new byte[0]);
            }
            if (hearsOutside()) {
                return outer().receive(call, length, flags);
            }
            throw Errno.EAGAIN.exception();
        }
        call.wakeIo();
        boolean peek = (flags & Parcel.PEEK) != 0;
        Message message = isStream() ? inbox.takeBytes(length, peek, wantsCredentials()) : inbox.takeWhole(peek);
        List<OpenFile> rights = peek && isPlain() ? List.of() : message.rights();
        if (peek) {
            rights.forEach(OpenFile::retain);
        }
        Parcel parcel = wantsCredentials() ? message.parcel() : message.parcel().withControls(List.of());
        return new Message(isPlain() && isStream() ? parcel.withAddress(null) : parcel, rights);
    }

    @Override
    void shutdown(boolean input, boolean output) {
        if (moved || (reach != null && !isPlain())) {
            outer().shutdown(input, output);
        }
        shutHere(input, output);
    }

    @Override
    Endpoint address(boolean ofPeer) {
        if (!ofPeer) {
            return isWhollyOutside() && !isNamed() ? outer().address(false) : name;
        }
        if (peer == null && !moved) {
            throw Errno.ENOTCONN.exception();
        }
        return peer == null ? outer().address(true) : peer.name;
    }

    @Override
    void checkError() {
        if (reset) {
            reset = false;
            throw Errno.ECONNRESET.exception();
        }
        if (isWhollyOutside()) {
            outer().checkError();
        }
    }

    @Override
    OutsideSockets.Value option(Numbering.Item option, byte[] room) {
        String value;
        if (option.is(OutsideSockets.SO_PEERCRED) && peer != null && (!isDatagram() || equals(peer.peer))) {
            value = HostForm.numbers(peer.pid, identity().uid(), identity().gid());
        } else if (option.is(OutsideSockets.SO_TYPE) || option.is(OutsideSockets.SO_DOMAIN)) {
            value = HostForm.numbers(option.is(OutsideSockets.SO_TYPE) ? type() : family());
        } else if (option.name().equals("SO_PEERNAME") && peer != null) {
            value = peer.name.bytes();
            Arguments.require(room.length <= value.length());
        } else {
            if (peer != null && option.name().startsWith("SO_PEER") && ONLY_ON_HOST.contains(option.name())) {
                lend();
            }
            return outer().option(option, room);
        }
        int length = Math.min(room.length, value.length());
        return new OutsideSockets.Value(null, length, value.substring(0, length));
    }

    @Override
    void setOption(Numbering.Item option, byte[] value) {
        outer().setOption(option, value);
        if (ONLY_ON_HOST.contains(option.name())) {
            settings.put(option, ByteStrings.of(value));
            lend();
        } else if (!moved) {
            settings.remove(option);
            settings.put(option, ByteStrings.of(value));
        }
    }

    @Override
    int controlHandle() {
        return outer().controlHandle();
    }

    @Override
    int unsent() {
        return moved ? -1 : peer == null ? 0 : peer.inbox.charge();
    }

    @Override
    boolean mustRetry(boolean sendsToAddress) {
        return outer != null && outer.mustRetry(sendsToAddress);
    }

    @Override
    public int ready(Caller call, int wanted) {
        if (moved) {
            return outer().ready(call, wanted) | (inbox.isEmpty() && waiting.isEmpty() ? 0 : Readiness.IN);
        }
        if (isListening()) {
            return !waiting.isEmpty() || inputShut ? Readiness.IN : listensOutside() ? outer().ready(call, wanted) : 0;
        }
        boolean hungUp = (inputShut && outputShut) || (peer == null && !isDatagram());
        // As in Linux, a socket counts as writable only while much of its buffer is free.
        boolean writable = peer == null || peer.inbox.charge() <= capacity() / 2;
        boolean readable = !inbox.isEmpty()
                || (hearsOutside() && (wanted & Readiness.IN & outer().ready(call, wanted & Readiness.IN)) != 0);
        return (readable ? Readiness.IN : 0)
                | (inputShut ? Readiness.IN | Readiness.PEER_SHUT : 0)
                | (writable ? Readiness.OUT : 0)
                | (hungUp ? Readiness.HANG_UP : 0)
                | (reset ? Readiness.ERROR : 0);
    }

    @Override
    public long edges() {
        return changes + (outer == null ? 0 : outer.edges());
    }

    @Override
    public int available() {
        Arguments.require(!isListening() || isPlain());
        return inbox.isEmpty() && (moved || hearsOutside()) ? outer().available() : inbox.available(!isDatagram());
    }

    @Override
    public int handle() {
        return moved ? outer().handle() : Opened.NO_HANDLE;
    }

    @Override
    public int lend() {
        if (!moved) {
            SocketMove.toHost(this, outside().sockets());
        }
        return handle();
    }

    @Override
    protected void adopt(Copier copier) {
        super.adopt(copier);
        inbox = inbox.copy(copier);
        settings = new LinkedHashMap<>(settings);
        peer = (UnixSocket) copier.<OpenFile>copyOrNull(peer);
        outer = (OutsideSocket) copier.<OpenFile>copyOrNull(outer);
        Deque<UnixSocket> originals = waiting;
        waiting = new ArrayDeque<>();
        originals.forEach(socket -> waiting.add((UnixSocket) copier.<OpenFile>copy(socket)));
    }

    @Override
    protected void close() {
        if (!moved) {
            shutHere(true, true);
        }
        if (peer != null && !isDatagram()) {
            peer.reset |= !inbox.isEmpty();
        }
        names().remove(this);
        inbox.clear();
        while (!waiting.isEmpty()) {
            UnixSocket refused = waiting.removeFirst();
            if (refused.peer != null && !isPlain()) {
                refused.peer.reset = true;
            }
            refused.release();
        }
        dropOuter();
    }

    private OutsideSocket useOuter(OutsideSocket socket) {
        dropOuter();
        outer = socket;
        socket.retain();
        for (Map.Entry<Numbering.Item, String> setting : settings.entrySet()) {
            if (!setting.getKey().name().startsWith("SO_DETACH")) {
                socket.setOption(setting.getKey(), ByteStrings.bytes(setting.getValue()));
            }
        }
        return socket;
    }

    private void move(Caller call) {
        lend();
        call.wakeIo();
    }

    private void connectDatagrams(Caller call, Endpoint address) {
        UnixSocket found = address.family() == Endpoint.UNSPECIFIED ? null : find(call, address);
        if (address.family() == Endpoint.UNSPECIFIED) {
            peer = null;
        } else if (isPlain() || (found != null && !found.moved)) {
            requireWelcome(require(found));
            nameForCredentials(call);
            peer = found;
        } else {
            nameForCredentials(call);
            outer().connect(call, address);
            peer = null;
            moved = true;
        }
    }

    private void join(Caller call, UnixSocket listener) {
        if (!listener.isListening() || (listener.inputShut && !isPlain())) {
            throw Errno.ECONNREFUSED.exception();
        }
        if (listener.waiting.size() > listener.backlog) {
            throw Errno.EAGAIN.exception();
        }
        nameForCredentials(call);
        pid = call.pid();
        UnixSocket served = newPeer(0, listener.pid);
        served.name = listener.name;
        if (listener.wantsCredentials()) {
            served.remember("SO_PASSCRED", 1);
            served.settings.putAll(listener.settings);
            served.settings.keySet().removeIf(option -> !option.is(OutsideSockets.SO_PASSCRED));
        }
        served.retain();
        listener.waiting.add(served);
        listener.changes++;
        call.wakeIo();
    }

    private int deliver(Caller call, UnixSocket target, Message message) {
        if (isDatagram() && target.isClosed() && !(outputShut && !isPlain())) {
            peer = isPlain() ? peer : null;
            throw Errno.ECONNREFUSED.exception();
        }
        if (outputShut || target.inputShut) {
            throw Errno.EPIPE.exception();
        }
        requireWelcome(target);
        int length = message.data().length;
        int room = Math.max(0, capacity() - target.inbox.charge());
        int count = isStream() ? Math.min(length, room) : length;
        if (!isStream() && count > capacity() - (isPlain() ? 0 : MARGIN)) {
            throw Errno.EMSGSIZE.exception();
        }
        if (isPlain() ? room < Math.max(1, count) : room == 0 && (length > 0 || !isStream())) {
            // The next time that there is room is an edge.
            changes++;
            throw Errno.EAGAIN.exception();
        }
        if (count > 0 || !isStream()) {
            nameForCredentials(call);
            Parcel parcel = Parcel.of(message.parcel().cut(count).data())
                    .withAddress(isNamed() ? name : null)
                    .withControls(List.of(Ancillary.credentials(message, call, identity())));
            target.inbox.add(new Message(parcel, message.rights()));
            target.changes++;
            call.wakeIo();
        }
        return count;
    }

    private void requirePeerForPackets() {
        if (type() == OutsideSockets.SEQPACKET && peer == null && !moved) {
            throw Errno.ENOTCONN.exception();
        }
    }

    /** A datagram socket that is connected takes nothing from others. */
    private void requireWelcome(UnixSocket target) {
        if (target.peer != null && !equals(target.peer) && !isPlain()) {
            throw Errno.EPERM.exception();
        }
    }

    /** Linux gives a name to a socket that wants credentials, unless it is a stream that has its peer. */
    private void nameForCredentials(Caller call) {
        if (wantsCredentials() && !isNamed() && (isDatagram() || (peer == null && !moved))) {
            bind(call, Endpoint.unix(""));
        }
    }

    private void shutHere(boolean input, boolean output) {
        inputShut |= input;
        outputShut |= output;
        if (peer != null && !isDatagram()) {
            peer.inputShut |= output;
            peer.outputShut |= input;
        }
    }

    private int capacity() {
        return isPlain() ? Inbox.CAPACITY : (int) remembered("SO_SNDBUF", Inbox.CAPACITY);
    }

    private boolean wantsCredentials() {
        return remembered("SO_PASSCRED", 0) != 0 && !isPlain();
    }

    private Identity identity() {
        return shared().system().identity();
    }

    private boolean isWhollyOutside() {
        return moved && !isPlain();
    }

    private boolean isListening() {
        return backlog >= 0;
    }

    private boolean listensOutside() {
        return reach != null && (isStream() || !isPlain());
    }

    /** Whether host processes may send it datagrams. */
    private boolean hearsOutside() {
        return reach != null && isDatagram() && (peer == null || peer.moved) && !isPlain();
    }

    private @Nullable UnixSocket find(Caller call, Endpoint address) {
        Arguments.require(!address.unixName().isEmpty() && address.bytes().length() <= Endpoint.UNIX_SIZE);
        return names().find(Addresses.locate(call, address, PathResolver.Use.CHANGE));
    }

    private UnixSocket require(@Nullable UnixSocket found) {
        if (found == null || found.type() != type()) {
            throw (found == null ? Errno.ECONNREFUSED : Errno.EPROTOTYPE).exception();
        }
        return found;
    }
}
