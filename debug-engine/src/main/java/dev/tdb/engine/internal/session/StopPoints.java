package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.engine.internal.breakpoint.BreakpointType;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.engine.internal.stop.Traps;
import dev.tdb.engine.internal.stop.Watchpoints;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.function.Consumer;

/** The breakpoints and watchpoints of one address space. */
public final class StopPoints {
    private final DebugEngine engine;
    private final Breakpoints breakpoints;
    private final Watchpoints watchpoints;

    StopPoints(Machine machine, Consumer<byte[]> console) {
        engine = new DebugEngine(machine);
        Traps traps = new Traps() {
            @Override
            public void insert(long address) {
                engine.insertBreakpoint(address, BreakpointType.SOFTWARE);
            }

            @Override
            public void remove(long address) {
                engine.removeBreakpoint(address, BreakpointType.SOFTWARE);
            }
        };
        breakpoints = new Breakpoints(machine, traps, console);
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

    /** Applies the net change since the last resume. */
    void arm(long pc, Direction direction) {
        breakpoints.arm(pc);
        watchpoints.arm(direction);
        engine.commit();
    }

    void close() {
        breakpoints.clear();
        watchpoints.clear();
        engine.commit();
        engine.close();
    }
}
