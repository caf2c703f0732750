package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Dispositions;
import dev.tdb.host.internal.sys.Sys;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a guest the files, network and programs of this machine. */
public final class RealHost implements Host {
    private final Doorbell doorbell = new Doorbell();
    private final Descriptors descriptors = new Descriptors(doorbell);
    private final HostSelf self = new HostSelf(descriptors.scratch());
    private final HostPaths paths = new HostPaths(descriptors, self);
    private final HostMappings mappings = new HostMappings(descriptors);
    private final Stdio stdio;
    private @Nullable HostSignals signals;
    private @Nullable HostSockets sockets;

    public RealHost(Stdio stdio) {
        this.stdio = stdio;
    }

    /** From now until {@link #close}, signals sent to tdb are arrivals, and do not end it. */
    public RealHost catchSignals() {
        if (signals == null) {
            signals = new HostSignals(new Consumer<>() {
                @Override
                public void accept(SentSignal signal) {
                    doorbell.ringSignal(signal);
                }
            });
        }
        return this;
    }

    /** Says who has a terminal that the guest shares with a debugger. Any thread may call this. */
    public void setTerminalUser(TerminalUser user) {
        descriptors.terminals().share(user);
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
    public Reply perform(Request request, Undo.Log undos) {
        return serve(request, undos);
    }

    @Override
    public Doorbell doorbell() {
        return doorbell;
    }

    @Override
    public void close() {
        mappings.close();
        descriptors.closeAll();
        releaseSignals();
        doorbell.close();
    }

    /** An absolute path by which the JVM reaches the same file. */
    String reach(HostPath path) {
        if (path.folder() == Opened.NO_HANDLE) {
            return path.relative();
        }
        String folder = Sys.link(descriptors.get(path.folder()).fd());
        return path.isHandle() ? folder : folder + "/" + path.relative();
    }

    private Reply serve(Request request, Undo.@Nullable Log undos) {
        try {
            return switch (request.op().family()) {
                case SYSTEM -> serveSystem(request);
                case PATH -> paths.perform(request, undos);
                case HANDLE -> descriptors.perform(request, undos);
                case MAPPING -> mappings.perform(request, undos);
                case CHANNEL -> new HostChannels(descriptors).perform(request, undos);
                case SOCKET -> sockets().perform(request, undos);
                case PROGRAM -> new HostPrograms(descriptors).perform(request, undos);
            };
        } finally {
            descriptors.tidy();
        }
    }

    private HostSockets sockets() {
        if (sockets == null) {
            sockets = new HostSockets(descriptors, self);
        }
        return sockets;
    }

    private Reply serveSystem(Request request) {
        return switch (request.op()) {
            case CLOCK -> Reply.of(self.clock(Outside.Clock.values()[request.integer(0)]));
            case RANDOM -> Reply.of(self.random(request.integer(0)));
            case OBSERVE -> Reply.of(request.number(0));
            case IDENTITY -> Reply.of(self.identity().pack());
            case INHERITED -> Reply.of(stdio.open(descriptors));
            case SYNC_ALL -> Reply.of(Sys.call(Call.SYNC));
            case SIGNALS_SENT -> {
                Packer out = new Packer();
                for (SentSignal signal : doorbell.takeSent()) {
                    signal.pack(out);
                }
                yield Reply.of(out.toBytes());
            }
            case SIGNAL_ACTION -> {
                if (signals != null) {
                    signals.mirror(request.integer(0), Dispositions.Kind.values()[request.integer(1)]);
                }
                yield Reply.DONE;
            }
            default -> throw Errno.ENOSYS.exception();
        };
    }
}
