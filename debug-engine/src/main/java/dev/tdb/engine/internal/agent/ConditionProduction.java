package dev.tdb.engine.internal.agent;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.List;
import java.util.Optional;

/**
 * Traps if any condition holds or fails. gdb tests the condition again at the stop, and says why it failed.
 *
 * @param conditions the alternatives
 * @param isa whose registers they name
 * @param pc where they are tested
 */
public record ConditionProduction(List<AgentExpression> conditions, Isa isa, long pc) implements Production {
    /** Within the temporaries of one instruction. */
    static final int MAX_COST = 400;

    /** Whether the conditions are short enough. Longer ones trap every time, which leaves them to gdb. */
    public boolean fits() {
        return conditions.stream().mapToLong(AgentTranslator::cost).sum() <= MAX_COST;
    }

    @Override
    public void expand(Expansion ops) {
        Label trap = ops.label();
        Label pass = ops.label();
        if (fits()) {
            AgentTranslator translator = new AgentTranslator(ops, isa, pc, trap, (format, arguments) -> {});
            conditions.forEach(condition -> translator.translate(condition, Optional.of(trap)));
            ops.branch(pass);
        }
        ops.bind(trap);
        ops.trapIf(Comparison.EQ, Operand.of(0), Operand.of(0));
        ops.bind(pass);
    }
}
