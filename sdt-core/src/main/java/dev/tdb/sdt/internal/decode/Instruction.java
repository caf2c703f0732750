package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.internal.op.Op;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decoded guest instruction.
 *
 * @param prelude the ops of productions and inline probes
 * @param probes the ops of fast-breakpoint probes, which run next
 * @param body its own ops
 * @param transfer how it ends, unless it falls through
 * @param completes false if it always raises a fault
 * @param classes one bit for each {@link InstructionClass} that it is in
 */
public record Instruction(
        List<Op> prelude,
        List<Op> probes,
        List<Op> body,
        @Nullable Transfer transfer,
        boolean completes,
        int classes) {
    public boolean is(InstructionClass instructionClass) {
        return (classes & bit(instructionClass)) != 0;
    }

    static int bit(InstructionClass instructionClass) {
        return 1 << instructionClass.ordinal();
    }
}
