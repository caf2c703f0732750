package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The signals that files raise: SIGIO and SIGURG for their owners, and a terminal's for its jobs. */
public final class FileSignals implements Copyable<FileSignals> {
    private static final int POLL_IN = 1;
    private static final int POLL_OUT = 2;
    private static final int POLL_ERR = 4;
    private static final int POLL_PRI = 5;
    private static final int POLL_HUP = 6;

    /**
     * {@code POLLRDNORM}, and {@code POLLWRBAND}, which has the same value on SPARC as {@code POLLWRNORM} elsewhere.
     */
    private static final int READ_BAND = 0x40;

    private static final int WRITE_BAND = 0x100;

    /**
     * A signal that is due.
     *
     * @param kind what the id names
     * @param id who gets it
     * @param info the signal
     */
    public record Due(Owner.Kind kind, int id, SignalInfo info) {}

    /** How a file was when it was last looked at. */
    private record Seen(int events, int bytes) {}

    private final Map<OpenFile, Seen> watched = new LinkedHashMap<>();
    private final List<Due> due = new ArrayList<>();

    public boolean isIdle() {
        return watched.isEmpty() && due.isEmpty();
    }

    /** Call it when a file's owner or its {@code O_ASYNC} has changed. */
    public void reconsider(Caller call, OpenFile file) {
        if (file.owner().id() == 0 || call.has(Quirk.NO_SIGIO)) {
            watched.remove(file);
        } else {
            watched.put(file, look(call, file));
        }
    }

    /** Looks for what has happened to the files that have owners. */
    public void check(Caller call) {
        for (Map.Entry<OpenFile, Seen> entry : watched.entrySet()) {
            OpenFile file = entry.getKey();
            Seen now = look(call, file);
            Seen before = entry.setValue(now);
            int fresh = (now.events() & ~before.events()) | (now.bytes() > before.bytes() ? Readiness.IN : 0);
            if ((fresh & Readiness.PRIORITY) != 0) {
                due.add(new Due(file.owner().kind(), file.owner().id(), SignalInfo.fromKernel(Signal.SIGURG)));
            }
            if (fresh != 0 && file.has(OpenFlags.ASYNC)) {
                due.add(new Due(file.owner().kind(), file.owner().id(), describe(file.owner(), fresh)));
            }
        }
    }

    public List<Due> take() {
        List<Due> taken = List.copyOf(due);
        due.clear();
        return taken;
    }

    @Override
    public FileSignals copy(Copier copier) {
        FileSignals copy = copier.register(this, new FileSignals());
        watched.forEach((file, seen) -> copy.watched.put(copier.copy(file), seen));
        copy.due.addAll(due);
        return copy;
    }

    void raise(Owner.Kind kind, int id, Signal signal) {
        if (id > 0) {
            due.add(new Due(kind, id, SignalInfo.fromKernel(signal)));
        }
    }

    void forget(OpenFile file) {
        if (!watched.isEmpty()) {
            watched.remove(file);
        }
    }

    private static Seen look(Caller call, OpenFile file) {
        boolean async = file.has(OpenFlags.ASYNC);
        int events = file.ready(call, Readiness.PRIORITY | (async ? Readiness.IN | Readiness.OUT : 0));
        try {
            return new Seen(events, async && (events & Readiness.IN) != 0 ? file.available() : 0);
        } catch (ErrnoException cannotCount) {
            return new Seen(events, 0);
        }
    }

    private static SignalInfo describe(Owner owner, int events) {
        Signal signal = owner.signal();
        if (signal == null) {
            return SignalInfo.fromKernel(Signal.SIGIO);
        }
        int code = POLL_ERR;
        int band = Readiness.ERROR;
        if ((events & Readiness.PRIORITY) != 0) {
            code = POLL_PRI;
            band = Readiness.PRIORITY | READ_BAND << 1;
        } else if ((events & Readiness.IN) != 0) {
            code = POLL_IN;
            band = Readiness.IN | READ_BAND;
        } else if ((events & Readiness.OUT) != 0) {
            code = POLL_OUT;
            band = Readiness.OUT | WRITE_BAND;
        } else if ((events & Readiness.HANG_UP) != 0) {
            code = POLL_HUP;
            band = Readiness.HANG_UP | Readiness.ERROR;
        }
        return new SignalInfo(signal, code, SignalInfo.Source.POLL, owner.descriptor(), 0, band);
    }
}
