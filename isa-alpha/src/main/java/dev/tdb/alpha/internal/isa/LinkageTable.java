package dev.tdb.alpha.internal.isa;

import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Recognises the procedure linkage table: a header, a branch to it, and stubs that branch to that. */
final class LinkageTable {
    private static final int HEADER_BYTES = 32;
    /** {@code br $at} to the start of the header, which this follows. */
    private static final int TO_HEADER = 0xc39ffff7;
    /** {@code br $zero}, above its displacement. */
    private static final int BRANCH = 0xc3e00000;

    private static final int OPCODE_BITS = 11;

    private LinkageTable() {}

    /** Whether an address is in the table. */
    static boolean holds(long pc, GuestMemory memory) {
        int word = wordAt(pc, memory);
        int displacement = word << OPCODE_BITS >> OPCODE_BITS;
        if ((word ^ BRANCH) >>> (Integer.SIZE - OPCODE_BITS) == 0) {
            return wordAt(pc + (displacement + 1L) * Isa.INSTRUCTION_SIZE, memory) == TO_HEADER;
        }
        for (long at = pc; at <= pc + HEADER_BYTES; at += Isa.INSTRUCTION_SIZE) {
            if (wordAt(at, memory) == TO_HEADER) {
                return true;
            }
        }
        return false;
    }

    static int wordAt(long address, GuestMemory memory) {
        ByteBuffer bytes = ByteBuffer.allocate(Isa.INSTRUCTION_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        memory.peek(address, bytes.array(), 0, bytes.capacity());
        return bytes.getInt();
    }
}
