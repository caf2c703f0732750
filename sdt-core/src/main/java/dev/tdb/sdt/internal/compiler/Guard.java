package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.List;

/**
 * A check that a range off a register is aligned, accessible and within one frame.
 *
 * @param index which locals hold its frame
 * @param base the register's slot
 * @param low the offset of the range, at which the address is a multiple of {@code alignment}
 * @param span the range's length less one
 * @param alignment the size of the widest access
 * @param writes whether it asks the write table, whose pages may be read too
 * @param lasting whether it holds from block to block, as that of a stack register does
 */
record Guard(int index, int base, long low, int span, int alignment, boolean writes, boolean lasting) {
    static Guard around(List<Block.Step> accesses, int index, boolean lasting) {
        Op widest = accesses.get(0).op;
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        boolean writes = lasting;
        for (Block.Step step : accesses) {
            Op op = step.op;
            widest = op.width().size() > widest.width().size() ? op : widest;
            low = Math.min(low, op.constant());
            high = Math.max(high, op.constant() + op.width().size() - 1);
            writes |= op.code() == Opcode.STORE;
        }
        int alignment = widest.width().size();
        low -= (low - widest.constant()) & (alignment - 1);
        return new Guard(index, widest.a(), low, (int) (high - low), alignment, writes, lasting);
    }

    /** Whether one of the accesses that it was made around is aligned if the widest is. */
    boolean aligns(Op access) {
        return (access.constant() - low) % access.width().size() == 0;
    }
}
