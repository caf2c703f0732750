package dev.tdb.sparc.internal.semantics;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;

/** A condition reduced to one comparison, ready for a jump, a branch or a conditional move. */
record Test(Comparison comparison, Operand a, Operand b) {
    static Test constant(boolean holds) {
        return new Test(holds ? Comparison.EQ : Comparison.NE, Instruction.ZERO, Instruction.ZERO);
    }

    Test negate() {
        return new Test(comparison.negate(), a, b);
    }

    /** Whether it is known to fail. */
    boolean isNever() {
        return a instanceof Constant x && b instanceof Constant y && !comparison.test(x.value(), y.value());
    }

    /** 1 if it holds, else 0. */
    Operand value(Ops ops) {
        return ops.compare(comparison, a, b);
    }

    /** Makes the ops up to the label, which the caller binds, run only if the test holds. */
    Label skipUnless(Ops ops) {
        Label end = ops.label();
        if (!negate().isNever()) {
            ops.branchIf(comparison.negate(), a, b, end);
        }
        return end;
    }
}
