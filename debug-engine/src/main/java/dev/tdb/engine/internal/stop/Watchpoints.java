package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.ConditionProduction;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.Watch;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The watchpoints of one address space. */
public final class Watchpoints {
    /** A bound on what a client can make tdb hold; far more than a debugger can work with. */
    public static final int LIMIT = 1 << 16;

    private final Machine machine;
    private final Set<Watchpoint> wanted = new LinkedHashSet<>();
    private final Map<List<AgentExpression>, BooleanSupplier> compiled = new HashMap<>();
    private Map<Watchpoint, List<AgentExpression>> filters = Map.of();
    private Map<Watch, List<AgentExpression>> armed = Map.of();

    public Watchpoints(Machine machine) {
        this.machine = machine;
    }

    /** Notes a watchpoint. False if it is larger than memory, or there are too many. */
    public boolean insert(Watchpoint watchpoint) {
        if (watchpoint.length() < 0 || wanted.size() >= LIMIT) {
            return false;
        }
        // A wild pointer or an empty array in a watched expression is no error: nothing can touch those.
        if (Long.compareUnsigned(watchpoint.start(), GuestMemory.ADDRESS_LIMIT) >= 0 || watchpoint.length() == 0) {
            return true;
        }
        if (watchpoint.length() > GuestMemory.ADDRESS_LIMIT) {
            return false;
        }
        wanted.add(watchpoint);
        return true;
    }

    /** Returns whether it was there. */
    public boolean remove(Watchpoint watchpoint) {
        return wanted.remove(watchpoint);
    }

    /** Sets, for each range, the conditions of which one must hold. They read memory but no register. */
    public void setFilters(Map<Watchpoint, List<AgentExpression>> value) {
        filters = value;
    }

    /**
     * Applies the net change since the last resume. A condition is tested where the thread would stop, which is after
     * the access when going forwards and before it when going backwards.
     */
    public void arm(Direction direction) {
        Map<Watch, List<AgentExpression>> next = new LinkedHashMap<>();
        for (Watchpoint watchpoint : wanted) {
            next.put(watchpoint.toWatch(direction), filters.getOrDefault(watchpoint, List.of()));
        }
        if (next.equals(armed)) {
            return;
        }
        armed = next;
        compiled.keySet().retainAll(Set.copyOf(next.values()));
        Map<Watch, BooleanSupplier> tests = new LinkedHashMap<>();
        next.forEach((watch, conditions) -> tests.put(watch, compiled.computeIfAbsent(conditions, this::compile)));
        machine.memory().watch(tests);
    }

    public boolean isEmpty() {
        return wanted.isEmpty();
    }

    /** Watches nothing until the next {@link #arm}. */
    public void mute() {
        armed = Map.of();
        machine.memory().watch(Map.of());
    }

    /** Takes everything out at once. */
    public void clear() {
        wanted.clear();
        filters = Map.of();
        arm(Direction.FORWARDS);
    }

    private BooleanSupplier compile(List<AgentExpression> conditions) {
        return conditions.isEmpty()
                ? () -> true
                : machine.compile(new ConditionProduction(conditions, machine.isa(), 0));
    }
}
