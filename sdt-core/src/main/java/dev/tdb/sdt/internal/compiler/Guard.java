package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A check that a range off a stack register is aligned, writable and within one frame.
 *
 * @param index which of the region's guards it is
 * @param base the register's slot
 * @param low the offset of the range, at which the address is a multiple of {@code alignment}
 * @param span the range's length less one
 * @param alignment the size of the widest access
 */
record Guard(int index, int base, long low, int span, int alignment) {
    /** A guard costs about two plain checks. */
    private static final int MIN_ACCESSES = 3;

    /** The range must lie in at most two pages. A wide one also straddles two frames more often. */
    private static final int MAX_OFFSET = 4088;

    /** The guard for the accesses off a register, if they are worth one. */
    static @Nullable Guard plan(int index, int base, List<Block> blocks) {
        List<Op> accesses = new ArrayList<>();
        Op widest = null;
        for (Block block : blocks) {
            for (Block.Step step : block.steps) {
                Op op = step.op;
                if (isAccessOff(op, base) && Math.abs(op.constant()) < MAX_OFFSET) {
                    accesses.add(op);
                    widest = widest == null || op.width().size() > widest.width().size() ? op : widest;
                }
            }
        }
        if (widest == null || accesses.size() < MIN_ACCESSES) {
            return null;
        }
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (Op op : accesses) {
            low = Math.min(low, op.constant());
            high = Math.max(high, op.constant() + op.width().size() - 1);
        }
        int alignment = widest.width().size();
        low -= (low - widest.constant()) & (alignment - 1);
        return new Guard(index, base, low, (int) (high - low), alignment);
    }

    boolean covers(Op op) {
        if (!isAccessOff(op, base)) {
            return false;
        }
        long offset = op.constant() - low;
        int size = op.width().size();
        return offset >= 0 && offset <= span - size + 1 && size <= alignment && offset % size == 0;
    }

    private static boolean isAccessOff(Op op, int base) {
        return (op.code() == Opcode.LOAD || op.code() == Opcode.STORE) && op.a() == base;
    }
}
