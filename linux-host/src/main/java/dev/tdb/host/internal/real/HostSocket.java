package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Sys;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A socket. History holds no descriptor for one that has been closed: if a changed past wants it back, it is
 * <em>stale</em> until its next use, and is then made again by its plan. A connection comes back as one that has ended.
 */
final class HostSocket extends HostStream {
    private final Unreceived unreceived = new Unreceived();
    private Set<HostSocket> allStale = new HashSet<>();
    private @Nullable SocketPlan plan;
    private @Nullable Endpoint lastName;
    private @Nullable Endpoint lastPeer;
    private boolean stale;
    private int family;

    HostSocket(Descriptors descriptors, int fd, int flags, FileStatus opened) {
        super(descriptors, fd, flags, opened);
    }

    Unreceived unreceived() {
        return unreceived;
    }

    /** Null unless the guest made it with {@code socket}. */
    @Nullable
    SocketPlan plan() {
        return plan;
    }

    /** While it is stale it is in the set. */
    void setPlan(SocketPlan first, Set<HostSocket> staleOnes) {
        plan = first;
        allStale = staleOnes;
    }

    void revise(SocketPlan next, Undo.@Nullable Log undos) {
        SocketPlan before = plan;
        plan = next;
        if (undos != null) {
            undos.add(remaining -> plan = before);
        }
    }

    int family() {
        if (family == Endpoint.UNSPECIFIED) {
            family = new SocketSettings(fd(), scratch).number(OutsideSockets.SO_DOMAIN);
        }
        return family;
    }

    Endpoint name(boolean peer) {
        Endpoint last = peer ? lastPeer : lastName;
        return last != null ? last : new SocketNames(descriptors).of(fd(), peer);
    }

    /** Gives up the descriptor, to be made again as the plan then says. */
    void renew() {
        super.close();
        lastName = null;
        lastPeer = null;
        stale = true;
        allStale.add(this);
    }

    void revive() {
        if (!stale) {
            return;
        }
        stale = false;
        allStale.remove(this);
        if (plan != null && !plan.isConnection()) {
            become(plan.open());
            try {
                plan.follow(fd(), descriptors);
            } catch (ErrnoException peerGone) {
                // It stays unconnected, and the guest hears so when it sends.
            }
        } else {
            long pair = scratch.words(0);
            Sys.call(Call.SOCKETPAIR, Endpoint.UNIX, OutsideSockets.STREAM | SocketPlan.OWN, 0, pair);
            Sys.close(Native.getInt(pair + Integer.BYTES));
            become(Native.getInt(pair));
        }
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        if (request.op() == HostOp.SET_FLAGS && !isShared()) {
            // It stays non-blocking until it is lent.
            return Reply.DONE;
        }
        revive();
        Reply reply = super.perform(request, undos);
        return request.op() == HostOp.READY ? Reply.of(reply.value() | unreceived.events()) : reply;
    }

    @Override
    int available() {
        return unreceived.available(super.available());
    }

    @Override
    int lend(int shown) {
        revive();
        return super.lend(shown);
    }

    @Override
    void close() {
        unreceived.clear();
        release();
    }

    @Override
    Undo closeOwnForNow() {
        boolean ends = plan == null || plan.isConnection();
        Endpoint name = findName(false);
        Endpoint peer = ends ? findName(true) : null;
        if (plan != null && plan.name() == null && name != null && hasPort(name) && !plan.makesConnections()) {
            plan = plan.bound(name, null);
        }
        release();
        return remaining -> {
            renew();
            if (ends) {
                lastName = name;
                lastPeer = peer;
                remaining.add("the closing of a connection");
            }
        };
    }

    private static boolean hasPort(Endpoint name) {
        return (name.family() == Endpoint.INET || name.family() == Endpoint.INET6)
                && !name.bytes().startsWith("\0\0", 2);
    }

    private @Nullable Endpoint findName(boolean peer) {
        try {
            return name(peer);
        } catch (ErrnoException none) {
            return null;
        }
    }

    private void release() {
        if (isOpen() && !isShared()) {
            stopLingering();
        }
        stale = false;
        allStale.remove(this);
        super.close();
    }

    /** To linger would hold up every guest, the reader perhaps among them. The data goes on being sent. */
    private void stopLingering() {
        long linger = scratch.words(0);
        int level = OutsideSockets.SOL_SOCKET;
        Sys.attempt(Call.GETSOCKOPT, fd(), level, OutsideSockets.SO_LINGER, linger, scratch.words(Long.BYTES));
        if (Native.getInt(linger) != 0 && Native.getInt(linger + Integer.BYTES) != 0) {
            Sys.attempt(Call.SETSOCKOPT, fd(), level, OutsideSockets.SO_LINGER, scratch.words(0), Long.BYTES);
        }
    }
}
