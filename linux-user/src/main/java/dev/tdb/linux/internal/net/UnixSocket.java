package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.state.Copier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A Unix socket. Its <em>outer</em> socket is the host's: it makes the file, and carries what involves a host process.
 */
final class UnixSocket extends GuestSocket {
    private Inbox inbox = new Inbox();
    private Deque<UnixSocket> waiting = new ArrayDeque<>();
    private Endpoint name = Endpoint.Family.UNIX.unnamed();
    private @Nullable UnixSocket peer;
    private @Nullable OutsideSocket outer;
    private String hostPath = "";
    private boolean connectedOutside;
    private boolean inputShut;
    private boolean outputShut;
    private boolean reset;
    private int backlog = -1;
    private int pid;
    private long changes;

    UnixSocket(SharedFiles shared, int flags, Type type, int pid) {
        super(shared, flags, Endpoint.Family.UNIX, type);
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

    @Override
    void bind(Caller call, Endpoint address) {
        Arguments.require(name.address().isEmpty());
        String path = address.address().isEmpty()
                ? "\0" + Long.toHexString(0x100000 | serial()).substring(1)
                : address.address();
        if (path.charAt(0) != '\0') {
            String onHost = locate(call, path, PathResolver.Use.ENTRY);
            outer().bind(call, new Endpoint(Endpoint.Family.UNIX, onHost, 0));
            hostPath = onHost;
            outside()
                    .paths()
                    .setMode(
                            HostPath.of(hostPath), 0777 & ~call.files().folder().umask());
        } else if (shared().named().containsKey(key(path))) {
            throw Errno.EADDRINUSE.exception();
        }
        name = new Endpoint(Endpoint.Family.UNIX, path, 0);
        register();
    }

    @Override
    void listen(int wanted) {
        if (type() == Type.DGRAM) {
            throw Errno.EOPNOTSUPP.exception();
        }
        Arguments.require(!name.address().isEmpty() && peer == null && !connectedOutside);
        if (!isListening() && listensOutside()) {
            outer().listen(wanted);
            register();
        }
        backlog = wanted;
        setOption("SO_ACCEPTCONN", 1);
    }

    @Override
    GuestSocket accept(Caller call) {
        Arguments.require(isListening());
        if (!waiting.isEmpty()) {
            call.wakeIo();
            return waiting.removeFirst();
        }
        Arguments.require(!inputShut);
        if (listensOutside()) {
            return outer().accept(call);
        }
        throw Errno.EAGAIN.exception();
    }

    @Override
    void connect(Caller call, @Nullable Endpoint address) {
        if (type() == Type.DGRAM) {
            peer = address == null ? null : require(find(call, address));
            return;
        }
        if (address == null || isListening()) {
            throw Errno.EINVAL.exception();
        }
        if (peer != null || connectedOutside) {
            throw Errno.EISCONN.exception();
        }
        UnixSocket found = find(call, address);
        if (found == null && type() == Type.STREAM && !address.address().startsWith("\0")) {
            String onHost = locate(call, address.address(), PathResolver.Use.CHANGE);
            outer().connect(call, new Endpoint(Endpoint.Family.UNIX, onHost, 0));
            connectedOutside = true;
            return;
        }
        UnixSocket listener = require(found);
        if (!listener.isListening() || listener.waiting.size() > listener.backlog) {
            throw (listener.isListening() ? Errno.EAGAIN : Errno.ECONNREFUSED).exception();
        }
        pid = call.pid();
        UnixSocket served = newPeer(0, listener.pid);
        served.name = listener.name;
        served.retain();
        listener.waiting.add(served);
        listener.changes++;
        call.wakeIo();
    }

    @Override
    int send(Caller call, Message message) {
        if (connectedOutside) {
            return outer().send(call, message);
        }
        Endpoint address = message.address();
        UnixSocket target = type() == Type.DGRAM && address != null ? require(find(call, address)) : peer;
        if (target == null) {
            throw Errno.ENOTCONN.exception();
        }
        if (outputShut || target.inputShut) {
            throw (type() == Type.DGRAM && target.isClosed() ? Errno.ECONNREFUSED : Errno.EPIPE).exception();
        }
        int length = message.data().length;
        int count = type() == Type.STREAM ? Math.min(length, target.inbox.room()) : length;
        if (count > Inbox.CAPACITY) {
            throw Errno.EMSGSIZE.exception();
        }
        if (target.inbox.room() < Math.max(1, count)) {
            // The next time that there is room is an edge.
            changes++;
            throw Errno.EAGAIN.exception();
        }
        if (count > 0 || type() != Type.STREAM) {
            byte[] data = count == length ? message.data() : Arrays.copyOf(message.data(), count);
            target.inbox.add(new Message(data, name.address().isEmpty() ? null : name, message.rights()));
            target.changes++;
            call.wakeIo();
        }
        return count;
    }

    @Override
    Message receive(Caller call, int length, boolean peek) {
        if (connectedOutside) {
            return outer().receive(call, length, peek);
        }
        if (inbox.isEmpty()) {
            checkError();
            if (peer == null && type() != Type.DGRAM) {
                throw (type() == Type.STREAM ? Errno.EINVAL : Errno.ENOTCONN).exception();
            }
            if (!inputShut) {
                throw Errno.EAGAIN.exception();
            }
            return Message.of(new byte[0]);
        }
        call.wakeIo();
        return type() == Type.STREAM ? inbox.takeBytes(length, peek) : inbox.takeWhole(peek);
    }

    @Override
    void shutdown(boolean input, boolean output) {
        if (connectedOutside) {
            outer().shutdown(input, output);
        }
        inputShut |= input;
        outputShut |= output;
        if (peer != null && type() != Type.DGRAM) {
            peer.inputShut |= output;
            peer.outputShut |= input;
        }
    }

    @Override
    Endpoint address(boolean ofPeer) {
        if (ofPeer && peer != null) {
            return peer.name;
        }
        if (ofPeer && !connectedOutside) {
            throw Errno.ENOTCONN.exception();
        }
        return ofPeer ? outer().address(true) : name;
    }

    @Override
    void checkError() {
        if (reset) {
            reset = false;
            throw Errno.ECONNRESET.exception();
        }
    }

    @Override
    public int ready(Caller call, int wanted) {
        if (connectedOutside) {
            return outer().ready(call, wanted);
        }
        if (isListening()) {
            return !waiting.isEmpty() || inputShut ? Readiness.IN : listensOutside() ? outer().ready(call, wanted) : 0;
        }
        boolean hungUp = (inputShut && outputShut) || (peer == null && type() != Type.DGRAM);
        // As in Linux, a socket counts as writable only while much of its buffer is free.
        boolean writable = peer == null || peer.inbox.room() >= Inbox.CAPACITY / 2;
        return (inbox.isEmpty() ? 0 : Readiness.IN)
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
        return connectedOutside ? outer().available() : inbox.available(type() != Type.DGRAM);
    }

    @Override
    protected void adopt(Copier copier) {
        super.adopt(copier);
        inbox = inbox.copy(copier);
        peer = (UnixSocket) copier.<OpenFile>copyOrNull(peer);
        outer = (OutsideSocket) copier.<OpenFile>copyOrNull(outer);
        Deque<UnixSocket> originals = waiting;
        waiting = new ArrayDeque<>();
        originals.forEach(socket -> waiting.add((UnixSocket) copier.<OpenFile>copy(socket)));
    }

    @Override
    protected void close() {
        connectedOutside = false;
        shutdown(true, true);
        if (peer != null && type() != Type.DGRAM) {
            peer.reset |= !inbox.isEmpty();
        }
        shared().named().values().remove(this);
        inbox.clear();
        while (!waiting.isEmpty()) {
            waiting.removeFirst().release();
        }
        if (outer != null) {
            outer.release();
        }
    }

    private boolean isListening() {
        return backlog >= 0;
    }

    private boolean listensOutside() {
        return type() == Type.STREAM && !hostPath.isEmpty();
    }

    private OutsideSocket outer() {
        if (outer == null) {
            outer = new OutsideSocket(shared(), 0, Endpoint.Family.UNIX, Type.STREAM);
            outer.retain();
        }
        return outer;
    }

    private void register() {
        shared().named().values().remove(this);
        shared().named().put(key(hostPath.isEmpty() ? name.address() : hostPath), this);
    }

    /** A socket with a path is known by its file, which may have other names by now. */
    private String key(String path) {
        if (path.startsWith("\0")) {
            return type() + path;
        }
        FileStatus status = outside().paths().status(path, true);
        return "socket " + status.device() + " " + status.inode();
    }

    private @Nullable UnixSocket find(Caller call, Endpoint address) {
        String path = address.address();
        Arguments.require(!path.isEmpty());
        String key = key(path.startsWith("\0") ? path : locate(call, path, PathResolver.Use.CHANGE));
        return shared().named().get(key) instanceof UnixSocket socket ? socket : null;
    }

    private UnixSocket require(@Nullable UnixSocket found) {
        if (found == null || found.type() != type()) {
            throw (found == null ? Errno.ECONNREFUSED : Errno.EPROTOTYPE).exception();
        }
        return found;
    }

    private static String locate(Caller call, String path, PathResolver.Use use) {
        return PathResolver.hostPath(call.files().resolver().resolveByName(path, use))
                .whole();
    }
}
