package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.Commands;
import dev.tdb.engine.internal.agent.ConditionProduction;
import dev.tdb.engine.internal.breakpoint.BreakpointType;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One address: the breakpoints that gdb wants there, and the trap or guard that stands there now. */
final class Site {
    /** Passing a leftover trap this often costs far less than compiling the code around it again. */
    private static final int FREE_PASSES = 64;

    private final long address;
    private final Machine machine;
    private final DebugEngine engine;
    private final List<Breakpoint> wanted = new ArrayList<>(1);
    private final Map<Breakpoint, Commands> compiledCommands = new HashMap<>();
    private boolean armed;
    private boolean trapped;
    private Instrumentation.@Nullable Handle guard;
    private List<AgentExpression> guardConditions = List.of();
    private int passes;
    private Doubt doubt = Doubt.NONE;

    Site(long address, Machine machine, DebugEngine engine) {
        this.address = address;
        this.machine = machine;
        this.engine = engine;
    }

    void want(Breakpoint breakpoint) {
        forget(breakpoint.hardware());
        wanted.add(breakpoint);
    }

    void forget(boolean hardware) {
        wanted.removeIf(breakpoint -> breakpoint.hardware() == hardware);
        doubt = Doubt.NONE;
    }

    boolean isWanted() {
        return !wanted.isEmpty();
    }

    boolean isHardware() {
        return isWanted() && wanted.stream().allMatch(Breakpoint::hardware);
    }

    /** Whether it is wanted now and was not at the last resume. */
    boolean isNew() {
        return isWanted() && !armed;
    }

    /** Whether it was wanted at the last resume and is not now. */
    boolean isWithdrawn() {
        return armed && !isWanted();
    }

    /** Whether it has a guard that the next resume must look at again. */
    boolean hasLeftoverGuard() {
        return guard != null && conditions().isEmpty();
    }

    boolean isEmpty() {
        return !isWanted() && !trapped && guard == null;
    }

    /**
     * Puts in place what is wanted. A trap that is not wanted stays, since gdb's single-step breakpoints come back.
     *
     * @param steppingOver whether gdb has taken the breakpoint out only to step past it
     */
    void arm(boolean steppingOver) {
        List<AgentExpression> conditions = conditions();
        if (!conditions.isEmpty()) {
            setTrap(doubt != Doubt.NONE);
            setGuard(conditions);
        } else if (isWanted()) {
            setTrap(true);
        } else if (!steppingOver) {
            setGuard(List.of());
        }
        armed = isWanted();
        passes = 0;
    }

    /** Counts a passage of a trap that is no longer wanted, and takes it out in the end. */
    void pass() {
        if (++passes > FREE_PASSES) {
            clear();
            engine.commit();
        }
    }

    /** Whether some breakpoint here stops, as all do but those with commands. */
    boolean stops() {
        return wanted.stream().anyMatch(breakpoint -> breakpoint.commands().isEmpty());
    }

    /** Runs the commands, and says whether they worked. */
    boolean print(Consumer<byte[]> output) {
        boolean worked = true;
        for (Breakpoint breakpoint : wanted) {
            worked &= breakpoint.commands().isEmpty()
                    || commands(breakpoint, output).run();
        }
        return worked;
    }

    /** Whether a thread may pass here without gdb hearing of it. */
    boolean filters() {
        return isWanted() && (!stops() || !conditions().isEmpty());
    }

    Doubt doubt() {
        return doubt;
    }

    /** Takes effect at the next {@link #arm}. */
    void setDoubt(Doubt value) {
        doubt = value;
    }

    void clear() {
        wanted.clear();
        mute();
    }

    /** Takes out what stands here, until the next {@link #arm}. */
    void mute() {
        setTrap(false);
        setGuard(List.of());
    }

    /** Empty if there is a breakpoint with no condition, or none at all. */
    private List<AgentExpression> conditions() {
        List<AgentExpression> all = new ArrayList<>();
        for (Breakpoint breakpoint : wanted) {
            if (breakpoint.conditions().isEmpty()) {
                return List.of();
            }
            all.addAll(breakpoint.conditions());
        }
        return all;
    }

    private Commands commands(Breakpoint breakpoint, Consumer<byte[]> output) {
        compiledCommands.keySet().retainAll(wanted);
        return compiledCommands.computeIfAbsent(
                breakpoint, it -> new Commands(it.conditions(), it.commands(), machine, address, output));
    }

    private void setTrap(boolean on) {
        if (on && !trapped) {
            engine.insertBreakpoint(address, BreakpointType.SOFTWARE);
        } else if (!on && trapped) {
            engine.removeBreakpoint(address, BreakpointType.SOFTWARE);
        }
        trapped = on;
    }

    private void setGuard(List<AgentExpression> conditions) {
        if (conditions.equals(guardConditions)) {
            return;
        }
        if (guard != null) {
            guard.remove();
        }
        guardConditions = conditions;
        guard = conditions.isEmpty()
                ? null
                : machine.guard(address, new ConditionProduction(conditions, machine.isa(), address));
    }
}
