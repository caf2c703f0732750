package dev.tdb.engine.internal.breakpoint;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The breakpoints that the debugger wants, and those that are in force. */
public final class BreakpointRepository {
    private final Map<Long, Set<BreakpointType>> wanted = new HashMap<>();
    private final Set<Long> touched = new HashSet<>();
    /** For each breakpoint in force, the translated locations that have its trap. */
    private final Map<Long, Set<Integer>> traps = new HashMap<>();

    void add(long u, BreakpointType type) {
        wanted.computeIfAbsent(u, address -> EnumSet.noneOf(BreakpointType.class))
                .add(type);
        touched.add(u);
    }

    void remove(long u, BreakpointType type) {
        Set<BreakpointType> types = wanted.get(u);
        if (types != null && types.remove(type) && types.isEmpty()) {
            wanted.remove(u);
            touched.add(u);
        }
    }

    /** The addresses that are wanted but not in force, or the reverse. */
    List<Long> takeChanges() {
        List<Long> changes = touched.stream()
                .filter(u -> wanted.containsKey(u) != isInForce(u))
                .toList();
        touched.clear();
        return changes;
    }

    boolean isInForce(long u) {
        return !traps.isEmpty() && traps.containsKey(u);
    }

    boolean isAnyInForce() {
        return !traps.isEmpty();
    }

    /** Puts a breakpoint in force if it is not, and returns its locations, to be changed in place. */
    Set<Integer> trapsOf(long u) {
        return traps.computeIfAbsent(u, address -> new HashSet<>());
    }

    void retire(long u) {
        traps.remove(u);
    }

    void forgetTraps() {
        traps.values().forEach(Set::clear);
    }
}
