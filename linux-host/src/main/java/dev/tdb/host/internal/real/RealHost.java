package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo.Log;
import java.io.IOException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Gives a guest the files, network and programs of this machine. */
public final class RealHost implements Host {
    private final Doorbell doorbell = new Doorbell();
    private final HostErrors errors = new HostErrors();
    private final Handles handles = new Handles(doorbell, errors);
    private final HostSelf self = new HostSelf();
    private final HostPaths paths = new HostPaths(handles, self);
    private final Stdio stdio;
    private @Nullable HostSignals signals;
    private @Nullable HostSockets sockets;
    private @Nullable HostPrograms programs;

    public RealHost(Stdio stdio) {
        this.stdio = stdio;
    }

    /** From now until {@link #close}, signals sent to tdb are arrivals, and do not end it. */
    public RealHost catchSignals() {
        signals = new HostSignals(new IntConsumer() {
            @Override
            public void accept(int signal) {
                doorbell.ringSignal(signal);
            }
        });
        return this;
    }

    /** Undoes {@link #catchSignals}. */
    public void releaseSignals() {
        if (signals != null) {
            signals.close();
            signals = null;
        }
    }

    @Override
    public Reply perform(Request request) {
        return serve(request, null);
    }

    @Override
    public Reply perform(Request request, Log undos) {
        return serve(request, undos);
    }

    @Override
    public void rest() {
        handles.rest();
    }

    @Override
    public Doorbell doorbell() {
        return doorbell;
    }

    @Override
    public @Nullable Content view(int handle, long offset, long length) {
        try {
            return handles.get(handle) instanceof HostFile file ? file.view(offset, length) : null;
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public void close() {
        if (programs != null) {
            programs.close();
        }
        handles.closeAll();
        if (sockets != null) {
            sockets.close();
        }
        releaseSignals();
        doorbell.close();
    }

    private Reply serve(Request request, @Nullable Log undos) {
        try {
            return switch (request.op().family()) {
                case SYSTEM -> serveSystem(request);
                case PATH -> paths.perform(request, undos);
                case HANDLE -> handles.perform(request, undos);
                case SOCKET -> sockets().perform(request, undos);
                case PROGRAM -> programs().perform(request, undos);
            };
        } catch (IOException e) {
            throw errors.errno(e).exception();
        }
    }

    private Reply serveSystem(Request request) throws IOException {
        return switch (request.op()) {
            case CLOCK -> Reply.of(HostSelf.clock(Outside.Clock.values()[request.integer(0)]));
            case RANDOM -> Reply.of(HostSelf.random(request.integer(0)));
            case OBSERVE -> Reply.of(request.number(0));
            case IDENTITY -> Reply.of(self.identity().pack());
            case INHERITED -> Reply.of(stdio.open(handles));
            default -> throw Errno.ENOSYS.exception();
        };
    }

    private HostSockets sockets() throws IOException {
        if (sockets == null) {
            sockets = new HostSockets(handles);
        }
        return sockets;
    }

    private HostPrograms programs() {
        if (programs == null) {
            programs = new HostPrograms(handles);
        }
        return programs;
    }
}
