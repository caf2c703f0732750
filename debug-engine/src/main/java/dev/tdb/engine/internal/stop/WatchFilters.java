package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.agent.AgentExpression;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What tdb's Python file says about gdb's watchpoints.
 *
 * @param conditions for each range, the conditions of which one must hold; they read memory but no register
 * @param decoys ranges that gdb inserts only so that the Python file hears of a stop, and that are never watched
 */
public record WatchFilters(Map<Watchpoint, List<AgentExpression>> conditions, Set<Watchpoint> decoys) {
    public static final WatchFilters NONE = new WatchFilters(Map.of(), Set.of());
}
