package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.UnsupportedAddressTypeException;
import org.jspecify.annotations.Nullable;

/** Serves requests on sockets. They never block; one thread watches those that the guest waits for. */
final class HostSockets {
    private final Handles handles;
    private final Selector watcher = Selector.open();
    private final Selector prober = Selector.open();

    HostSockets(Handles handles) throws IOException {
        this.handles = handles;
        Thread thread = new Thread(this::watch, "tdb-sockets");
        thread.setDaemon(true);
        thread.start();
    }

    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        try {
            if (request.op() == HostOp.SOCKET) {
                StandardProtocolFamily family = Endpoint.Family.values()[request.integer(0)].protocol();
                return add(request.flag(1) ? new HostConnection(this, family) : new HostDatagrams(this, family), undos);
            }
            if (handles.get(request.integer(0)) instanceof HostSocket socket) {
                return socket.perform(request, undos);
            }
            throw Errno.ENOTSOCK.exception();
        } catch (UnsupportedOperationException | UnsupportedAddressTypeException e) {
            throw Errno.EAFNOSUPPORT.exception();
        } catch (IllegalStateException | IllegalArgumentException e) {
            // The JDK's word for a socket that is already bound or connected, and for a value out of range.
            throw Errno.EINVAL.exception();
        }
    }

    Reply add(HostSocket socket, Undo.@Nullable Log undos) {
        return Reply.of(handles.add(socket, undos));
    }

    Errno errno(IOException e) {
        return handles.errors().errno(e);
    }

    /** Which of the operations a channel is ready for now. */
    int probe(SelectableChannel channel, int operations) throws IOException {
        SelectionKey key = channel.register(prober, operations);
        int ready = prober.selectNow() > 0 ? key.readyOps() : 0;
        prober.selectedKeys().clear();
        key.interestOps(0);
        return ready;
    }

    /** Rings once, when the channel is ready for one of the operations. */
    void ringWhenReady(SelectableChannel channel, int operations) throws IOException {
        SelectionKey key = channel.keyFor(watcher);
        if (key == null) {
            channel.register(watcher, operations);
        } else if ((key.interestOpsOr(operations) & operations) == operations) {
            return;
        }
        watcher.wakeup();
    }

    /** Closes a channel now. The JDK puts that off until each selector has let go of it. */
    synchronized void close(SelectableChannel channel) throws IOException {
        channel.close();
        prober.selectNow();
        for (int tries = 0; channel.isRegistered() && tries < 100; tries++) {
            watcher.wakeup();
            Monitors.pause(this, 10);
        }
    }

    void close() {
        try (prober) {
            watcher.close();
        } catch (IOException e) {
            System.err.println("tdb: cannot close the program's sockets: " + e.getMessage());
        }
    }

    private void watch() {
        try {
            while (watcher.isOpen()) {
                if (watcher.select(HostSockets::disarm) > 0) {
                    handles.doorbell().ringReady();
                }
                synchronized (this) {
                    notifyAll();
                }
            }
        } catch (IOException | ClosedSelectorException e) {
            handles.doorbell().ringReady();
        }
    }

    private static void disarm(SelectionKey key) {
        try {
            key.interestOps(0);
        } catch (CancelledKeyException ignored) {
            // Its socket has been closed meanwhile.
        }
    }
}
