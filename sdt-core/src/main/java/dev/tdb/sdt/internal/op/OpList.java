package dev.tdb.sdt.internal.op;

import static dev.tdb.sdt.internal.isa.RegisterFile.TEMPORARY;

import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.internal.isa.RegisterFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The ops of one instruction while they are emitted: it drops what cannot run or is not used, and resolves labels. */
final class OpList {
    private static final int UNBOUND = -1;

    /** Until {@link #finish}, an op that skips holds its label's id. */
    private final List<Op> ops = new ArrayList<>();

    private final List<Integer> positions = new ArrayList<>();
    private final BitSet awaited = new BitSet();
    private boolean reachable = true;

    Label label() {
        positions.add(UNBOUND);
        return new Label(positions.size() - 1);
    }

    void bind(Label label) {
        int last = ops.size() - 1;
        if (!reachable
                && last >= 0
                && ops.get(last).code() == Opcode.GOTO
                && ops.get(last).d() == label.id()) {
            ops.remove(last);
            for (int i = 0; i < positions.size(); i++) {
                positions.set(i, Math.min(positions.get(i), last));
            }
        }
        positions.set(label.id(), ops.size());
        reachable |= awaited.get(label.id());
        awaited.clear(label.id());
    }

    boolean isReachable() {
        return reachable;
    }

    /** Whether a branch may pass over the next op. */
    boolean isConditional() {
        return !awaited.isEmpty();
    }

    List<Op> view() {
        return ops;
    }

    void add(Op op) {
        if (!reachable) {
            return;
        }
        if (op.skip() >= 0) {
            if (positions.get(op.skip()) != UNBOUND) {
                throw new IllegalArgumentException("ops cannot branch backwards");
            }
            awaited.set(op.skip());
        }
        ops.add(op);
        reachable = op.code() != Opcode.GOTO && op.code() != Opcode.RAISE;
    }

    /** The finished ops; the two slots are read after them. */
    Op[] finish(int liveA, int liveB) {
        if (!awaited.isEmpty()) {
            throw new IllegalStateException("a label was never bound");
        }
        boolean[] dropped = dropUnused(liveA, liveB);
        int[] moved = new int[ops.size() + 1];
        for (int i = 0; i < ops.size(); i++) {
            moved[i + 1] = moved[i] + (dropped[i] ? 0 : 1);
        }
        Op[] result = new Op[moved[ops.size()]];
        for (int i = 0; i < ops.size(); i++) {
            if (!dropped[i]) {
                Op op = ops.get(i);
                result[moved[i]] = op.skip() < 0 ? op : op.withSkip(moved[positions.get(op.skip())] - moved[i] - 1);
            }
        }
        return result;
    }

    /** Goes backwards, dropping ops whose temporary is not read, and joining "t = x; r = t" into "r = x". */
    private boolean[] dropUnused(int liveA, int liveB) {
        boolean[] dropped = new boolean[ops.size()];
        BitSet read = new BitSet();
        noteRead(read, liveA);
        noteRead(read, liveB);
        for (int i = ops.size() - 1; i >= 0; i--) {
            Op op = ops.get(i);
            if (op.code().isPure() && isUnread(read, op.d())) {
                dropped[i] = true;
            } else if (op.isMove() && op.constant() == 0 && isUnread(read, op.b()) && definesJustBefore(op.b(), i)) {
                ops.set(i - 1, ops.get(i - 1).withTarget(op.d()));
                dropped[i] = true;
            } else {
                noteRead(read, op.a());
                noteRead(read, op.second());
            }
        }
        return dropped;
    }

    private boolean definesJustBefore(int slot, int position) {
        if (position == 0 || positions.contains(position)) {
            return false;
        }
        Op before = ops.get(position - 1);
        return before.code().writes() && before.code() != Opcode.MOVE_IF && before.d() == slot;
    }

    private static boolean isUnread(BitSet read, int slot) {
        return RegisterFile.isTemporary(slot) && !read.get(slot - TEMPORARY);
    }

    private static void noteRead(BitSet read, int slot) {
        if (RegisterFile.isTemporary(slot)) {
            read.set(slot - TEMPORARY);
        }
    }
}
