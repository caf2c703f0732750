package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.agent.AgentExpression;
import java.util.List;

/**
 * A breakpoint that a debugger has asked for.
 *
 * @param address where
 * @param hardware whether it is an {@code hbreak}, which differs only in how it is reported
 * @param conditions of which one must hold; none means always
 * @param commands what to run in place of stopping
 */
public record Breakpoint(
        long address, boolean hardware, List<AgentExpression> conditions, List<AgentExpression> commands) {}
