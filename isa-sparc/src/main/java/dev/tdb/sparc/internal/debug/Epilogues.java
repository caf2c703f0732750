package dev.tdb.sparc.internal.debug;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;

/** Recognises the last instructions of a function, which compilers give no unwinding rules for. */
final class Epilogues {
    private static final int OPCODE = 0xc1f80000;
    private static final int RETURN = 0x81c80000;
    private static final int RESTORE = 0x81e80000;
    private static final int JMPL = 0x81c00000;
    /** {@code jmp %o7 + N}. */
    private static final int RETL = 0x81c3e000;

    private static final int IMMEDIATE = 0x1fff;

    private Epilogues() {}

    /** Whether a thread has its caller's window back, and has yet to leave the function. */
    static boolean hasRestored(CpuState state, GuestMemory memory) {
        boolean inDelaySlot = state.npc() != state.pc() + Isa.INSTRUCTION_SIZE;
        long transfer = inDelaySlot ? state.pc() - Isa.INSTRUCTION_SIZE : state.pc();
        ByteBuffer code = ByteBuffer.allocate(3 * Isa.INSTRUCTION_SIZE);
        memory.peek(transfer - 2 * Isa.INSTRUCTION_SIZE, code.array(), 0, code.capacity());
        int first = code.getInt();
        int second = code.getInt();
        int third = code.getInt();
        // A restore in a delay slot ends the function before this one.
        boolean restoredAhead = (second & OPCODE) == RESTORE && (first & OPCODE) != JMPL && first >>> 30 != 1;
        return (inDelaySlot && (third & OPCODE) == RETURN) || (restoredAhead && (third & ~IMMEDIATE) == RETL);
    }
}
