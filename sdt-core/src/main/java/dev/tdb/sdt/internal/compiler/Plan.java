package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.BitSet;

/** What earlier regions at an entry have taught about how to compile it. */
final class Plan {
    /** Whether a load that misses the table calls the slow path, where otherwise it departs. */
    boolean slowLoads;

    boolean slowStores;
    /** The slots of the stack registers that get no guard. */
    final BitSet unguarded = new BitSet();
    /** How often the region has been grown. */
    int generation;

    boolean isSlow(Op access) {
        return access.code() == Opcode.STORE ? slowStores : slowLoads;
    }
}
