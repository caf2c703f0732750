package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Parcel;
import dev.tdb.linux.internal.file.OpenFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves a guest's Unix socket to the host, with its peer and all that waits in both. Each message is sent again there.
 * What the host has no room for stays where guests can read it.
 */
final class SocketMove {
    private final OutsideSockets sockets;

    private SocketMove(OutsideSockets sockets) {
        this.sockets = sockets;
    }

    static void toHost(UnixSocket socket, OutsideSockets sockets) {
        SocketMove move = new SocketMove(sockets);
        UnixSocket peer = socket.peer;
        if (peer != null && (!socket.isDatagram() || peer.reach == null)) {
            move.pair(socket, peer);
        } else if (socket.isDatagram()) {
            move.mailbox(socket);
        } else {
            move.listener(socket);
        }
    }

    private void pair(UnixSocket one, UnixSocket other) {
        int[] handles = sockets.pair(one.type());
        one.useOuter(handles[0]);
        other.useOuter(handles[1]);
        one.moved = true;
        other.moved = true;
        resend(one, other.outer());
        resend(other, one.outer());
        settle(one);
        settle(other);
    }

    /** Those who wait to be accepted connect again. */
    private void listener(UnixSocket listener) {
        listener.outer();
        listener.moved = true;
        Endpoint address = listener.reach;
        while (address != null && !listener.waiting.isEmpty()) {
            UnixSocket served = listener.waiting.getFirst();
            UnixSocket client = served.peer;
            if (client == null || client.moved || !connects(client, address)) {
                return;
            }
            listener.waiting.removeFirst();
            client.moved = true;
            served.moved = true;
            resend(served, client.outer());
            settle(client);
            served.peer = null;
            served.release();
        }
    }

    /** Each datagram comes from the socket that sent it, if that is still there, so that it can be answered. */
    private void mailbox(UnixSocket socket) {
        socket.outer();
        socket.moved = true;
        Endpoint address = socket.reach;
        while (address != null && !socket.inbox.isEmpty()) {
            Message next = socket.inbox.takeWhole(true);
            UnixSocket named = socket.names().called(next.parcel().address());
            OutsideSocket sender = named != null ? named.outer() : socket.stranger();
            sender.retain();
            try {
                sendFirst(socket, sender, address);
            } catch (ErrnoException full) {
                break;
            } finally {
                sender.release();
            }
        }
        UnixSocket peer = socket.peer;
        // From now on it sends through the host, so a peer that hears only this socket must listen there.
        if (peer != null && peer.reach != null && connects(socket, peer.reach) && socket.equals(peer.peer)) {
            peer.lend();
        }
        settle(socket);
    }

    private static boolean connects(UnixSocket socket, Endpoint address) {
        try {
            socket.outer().connect(address);
            return true;
        } catch (ErrnoException unreachable) {
            if (socket.isClosed()) {
                socket.dropOuter();
            }
            return false;
        }
    }

    private static void settle(UnixSocket socket) {
        if (socket.isClosed()) {
            socket.dropOuter();
        } else if (socket.inputShut || socket.outputShut) {
            socket.outer().shutdown(socket.inputShut, socket.outputShut);
        }
    }

    /** Linux charges more for a message than the guest's kernel may have, so the sender gets a larger buffer. */
    private void resend(UnixSocket receiver, OutsideSocket sender) {
        if (receiver.inbox.isEmpty()) {
            return;
        }
        int handle = sender.controlHandle();
        int size = HostForm.number(
                sockets.option(handle, OutsideSockets.SOL_SOCKET, OutsideSockets.SO_SNDBUF, new byte[Integer.BYTES])
                        .bytes());
        setBuffer(handle, Integer.MAX_VALUE / 2);
        try {
            while (!receiver.inbox.isEmpty()) {
                sendFirst(receiver, sender, null);
            }
        } catch (ErrnoException full) {
            // The rest stays.
        } finally {
            setBuffer(handle, size / 2);
        }
    }

    private void setBuffer(int handle, int size) {
        byte[] value = ByteStrings.bytes(HostForm.numbers(size));
        sockets.setOption(handle, OutsideSockets.SOL_SOCKET, OutsideSockets.SO_SNDBUF, value);
    }

    /** A file that the host cannot have is left out. */
    private static void sendFirst(UnixSocket receiver, OutsideSocket sender, @Nullable Endpoint address) {
        Message first = receiver.inbox.takeWhole(true);
        List<OpenFile> rights = new ArrayList<>(first.rights());
        rights.removeIf(file -> file.lend() == Opened.NO_HANDLE);
        int count = sender.send(Parcel.of(first.data()).withAddress(address), rights);
        (receiver.isStream() ? receiver.inbox.takeBytes(count, false, false) : receiver.inbox.takeWhole(false))
                .releaseRights();
    }
}
