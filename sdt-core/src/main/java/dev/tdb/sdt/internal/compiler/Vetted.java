package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the accesses that need no test of range or alignment, because one off the same register has passed it. Less
 * than a page away, such an address is in the tables, or wraps round to the first page, which never has an entry.
 */
final class Vetted {
    /** What is known of an address. */
    enum Assurance {
        NONE,
        ALIGNED,
        /** Aligned, and within the tables. */
        FULL
    }

    private static final int MAX_DISTANCE = GuestMemory.PAGE_SIZE - Long.BYTES;

    private Vetted() {}

    /** What has passed is carried into blocks that have one predecessor. */
    static void mark(List<Block> blocks, Plan plan) {
        List<List<Op>> atStart = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            atStart.add(new ArrayList<>());
        }
        for (Block block : blocks) {
            List<Op> passed = atStart.get(block.order);
            Op previous = null;
            for (Block.Step step : block.steps) {
                Op op = step.op;
                if ((op.code() == Opcode.LOAD || op.code() == Opcode.STORE)
                        && step.guard == null
                        && !plan.isSlow(step)) {
                    if (isCovered(op, passed)) {
                        step.assurance = Assurance.FULL;
                    } else {
                        step.assurance = isAligned(op, previous) ? Assurance.ALIGNED : Assurance.NONE;
                        passed.add(op);
                    }
                }
                previous = op;
                forget(op, passed);
            }
            if (block.ending instanceof Block.Fork fork) {
                forget(fork.op(), passed);
            }
            for (Block next : block.successors) {
                if (next.predecessors == 1 && !next.isLoopHead() && !(block.ending instanceof Block.Call)) {
                    atStart.get(next.order).addAll(passed);
                }
            }
        }
    }

    /** Whether it is of one byte, or the op before has cleared the low bits of its address. */
    private static boolean isAligned(Op access, @Nullable Op previous) {
        int lowBits = access.width().size() - 1;
        return lowBits == 0
                || (previous != null
                        && previous.code() == Opcode.AND
                        && previous.d() == access.a()
                        && previous.b() == RegisterFile.ZERO
                        && ((previous.constant() | access.constant()) & lowBits) == 0);
    }

    private static boolean isCovered(Op access, List<Op> passed) {
        int size = access.width().size();
        for (Op earlier : passed) {
            long distance = access.constant() - earlier.constant();
            if (earlier.a() == access.a()
                    && earlier.width().size() >= size
                    && distance % size == 0
                    && distance >= -MAX_DISTANCE
                    && distance <= MAX_DISTANCE) {
                return true;
            }
        }
        return false;
    }

    private static void forget(Op op, List<Op> passed) {
        for (int i = passed.size() - 1; i >= 0; i--) {
            int base = passed.get(i).a();
            if (op.code().isCall()
                    || (op.code() == Opcode.SLIDE && base >= RegisterFile.WINDOW)
                    || (op.code().writes() && op.d() == base)) {
                passed.remove(i);
            }
        }
    }
}
