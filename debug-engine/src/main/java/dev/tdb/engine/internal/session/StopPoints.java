package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.engine.internal.monitor.CounterProbes;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.engine.internal.stop.Watchpoints;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.function.Consumer;

/** What a debugger has put into one address space. */
public final class StopPoints {
    private final DebugEngine engine;
    private final Breakpoints breakpoints;
    private final Watchpoints watchpoints;
    private final CounterProbes probes = new CounterProbes();

    StopPoints(Machine machine, Consumer<byte[]> console) {
        engine = new DebugEngine(machine);
        breakpoints = new Breakpoints(machine, engine, console);
        watchpoints = new Watchpoints(machine);
    }

    public DebugEngine engine() {
        return engine;
    }

    public Breakpoints breakpoints() {
        return breakpoints;
    }

    public Watchpoints watchpoints() {
        return watchpoints;
    }

    public CounterProbes probes() {
        return probes;
    }

    /** Applies the net change since the last resume. */
    void arm(Direction direction) {
        breakpoints.arm();
        watchpoints.arm(direction);
    }

    void setMuted(boolean muted, Direction direction) {
        breakpoints.setMuted(muted);
        if (muted) {
            watchpoints.mute();
        } else {
            watchpoints.arm(direction);
        }
        engine.commit();
    }

    void close() {
        breakpoints.clear();
        watchpoints.clear();
        probes.clear();
        engine.close();
    }
}
