package dev.tdb.linux.internal.program;

import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A host process that a guest process has become. */
public final class HostProgram implements Copyable<HostProgram> {
    private static final int SHELL_SIGNAL_BASE = 128;

    private final Outside outside;
    private final int handle;
    private final List<Relay> relays;

    HostProgram(Outside outside, int handle, List<Relay> relays) {
        this.outside = outside;
        this.handle = handle;
        this.relays = new ArrayList<>(relays);
    }

    /** Moves the bytes that can be moved, and returns what has happened to the program, if anything has. */
    public OutsidePrograms.@Nullable Change tend(Call call) {
        if (call.has(Quirk.PUMPED_PROGRAMS)) {
            return tendAsRecorded(call);
        }
        OutsidePrograms.Change change = outside.programs().change(handle);
        boolean held = false;
        for (Relay relay : List.copyOf(relays)) {
            if (run(call, relay)) {
                held |= relay.holdsBytes();
            }
        }
        if (change == null || !change.hasEnded()) {
            return change;
        }
        if (held) {
            return null;
        }
        for (Relay relay : relays) {
            relay.handOver(call);
        }
        close();
        return change;
    }

    public void signalGroup(Signal signal) {
        outside.programs().signalGroup(handle, signal.hostNumber());
    }

    public void signal(Signal signal) {
        outside.programs().signal(handle, signal.hostNumber());
    }

    @Override
    public HostProgram copy(Copier copier) {
        List<Relay> copies = new ArrayList<>();
        relays.forEach(relay -> copies.add(copier.copy(relay)));
        return new HostProgram(outside, handle, copies);
    }

    /** Its end was seen once its output had closed, and told as a shell tells it. */
    private OutsidePrograms.@Nullable Change tendAsRecorded(Call call) {
        boolean outputOpen = false;
        for (Relay relay : List.copyOf(relays)) {
            outputOpen |= run(call, relay) && relay.isOutput();
        }
        int code = outputOpen ? -1 : (int) outside.programs().statusAsRecorded(handle);
        if (code < 0) {
            return null;
        }
        close();
        Signal signal = code > SHELL_SIGNAL_BASE ? Signal.ofHostNumber(code - SHELL_SIGNAL_BASE) : null;
        return signal != null && signal.byDefault().isFatal() && call.table().number(signal) != 0
                ? new OutsidePrograms.Change(OutsidePrograms.Change.KILLED, signal.hostNumber(), 0)
                : new OutsidePrograms.Change(OutsidePrograms.Change.EXITED, code, 0);
    }

    /** Returns whether the relay is still open. */
    private boolean run(Call call, Relay relay) {
        boolean open = relay.run(call);
        if (!open) {
            relays.remove(relay);
            outside.handles().close(relay.handle());
        }
        return open;
    }

    private void close() {
        for (Relay relay : relays) {
            outside.handles().close(relay.handle());
        }
        relays.clear();
        outside.handles().close(handle);
    }
}
