package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.engine.internal.stop.Traps;
import dev.tdb.engine.internal.stop.Watchpoints;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The breakpoints and watchpoints of one address space. */
public final class StopPoints {
    private final Breakpoints breakpoints;
    private final Watchpoints watchpoints;

    StopPoints(Machine machine, Consumer<byte[]> console) {
        Map<Long, Instrumentation.Handle> handles = new HashMap<>();
        Traps traps = new Traps() {
            @Override
            public void insert(long address) {
                handles.put(
                        address,
                        machine.instrumentation()
                                .install(
                                        Pattern.at(address),
                                        e -> e.trapIf(Comparison.EQ, Operand.of(0), Operand.of(0))));
            }

            @Override
            public void remove(long address) {
                java.util.Objects.requireNonNull(handles.remove(address)).remove();
            }
        };
        breakpoints = new Breakpoints(machine, traps, console);
        watchpoints = new Watchpoints(machine);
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
    }

    void close() {
        breakpoints.clear();
        watchpoints.clear();
    }
}
