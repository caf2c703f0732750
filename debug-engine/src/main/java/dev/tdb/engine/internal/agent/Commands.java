package dev.tdb.engine.internal.agent;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.cpu.Machine;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** An agent-style {@code dprintf}, compiled to be run while a thread stands at its breakpoint. */
public final class Commands {
    private static final Operand ZERO = Operand.of(0);

    private final Machine machine;
    private final long pc;
    private final Consumer<byte[]> output;
    private final List<BooleanSupplier> conditions;
    private final List<BooleanSupplier> commands;
    private final long[] values = new long[256];
    private boolean holds;
    private boolean unprintable;

    public Commands(
            List<AgentExpression> conditions,
            List<AgentExpression> commands,
            Machine machine,
            long pc,
            Consumer<byte[]> output) {
        this.machine = machine;
        this.pc = pc;
        this.output = output;
        this.conditions = conditions.stream().map(each -> compile(each, true)).toList();
        this.commands = commands.stream().map(each -> compile(each, false)).toList();
    }

    /** Runs the commands if there is no condition or one holds. False if an expression failed. */
    public boolean run() {
        holds = conditions.isEmpty();
        unprintable = false;
        return runAll(conditions) && (!holds || runAll(commands)) && !unprintable;
    }

    private static boolean runAll(List<BooleanSupplier> expressions) {
        return expressions.stream().noneMatch(BooleanSupplier::getAsBoolean);
    }

    /** The result says whether the expression failed. */
    private BooleanSupplier compile(AgentExpression expression, boolean isCondition) {
        if (AgentTranslator.cost(expression) > ConditionProduction.MAX_COST) {
            return () -> true;
        }
        return machine.compile(ops -> {
            Label held = ops.label();
            Label failed = ops.label();
            Label done = ops.label();
            new AgentTranslator(ops, machine.isa(), pc, failed, (format, operands) -> emitPrint(ops, format, operands))
                    .translate(expression, isCondition ? Optional.of(held) : Optional.empty());
            ops.branch(done);
            ops.bind(held);
            call(ops, unused -> holds = true, ZERO);
            ops.branch(done);
            ops.bind(failed);
            ops.trapIf(Comparison.EQ, ZERO, ZERO);
            ops.bind(done);
        });
    }

    private void emitPrint(Expansion ops, PrintFormat format, List<Operand> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            int index = i;
            call(ops, value -> values[index] = value, arguments.get(i));
        }
        call(ops, unused -> print(format), ZERO);
    }

    private void print(PrintFormat format) {
        Optional<String> text =
                format.apply(values, machine.memory(), machine.isa().addressBits());
        text.ifPresent(line -> output.accept(line.getBytes(StandardCharsets.ISO_8859_1)));
        unprintable |= text.isEmpty();
    }

    private static void call(Expansion ops, LongConsumer function, Operand argument) {
        ops.callIf(Comparison.EQ, ZERO, ZERO, function, argument);
    }
}
