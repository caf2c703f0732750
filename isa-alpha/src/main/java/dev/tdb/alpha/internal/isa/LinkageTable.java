package dev.tdb.alpha.internal.isa;

import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Recognises the stubs of the procedure linkage table. gdb takes the table for one function, and its stubs branch back
 * to its start. Stepping backwards from there into a stub, gdb would run back to that start again, and so to the first
 * call that the program ever made.
 */
final class LinkageTable {
    private static final int HEADER_BYTES = 32;
    /** {@code br $at} to the start of the header, which this follows. */
    private static final int TO_HEADER = 0xc39ffff7;
    /** {@code br $zero}, above its displacement. */
    private static final int BRANCH = 0xc3e00000;

    private static final int OPCODE_BITS = 11;

    private LinkageTable() {}

    /** The start of the table if an address is in one of its stubs, or else that address. */
    static long startOrSame(long pc, GuestMemory memory) {
        int word = wordAt(pc, memory);
        int displacement = word << OPCODE_BITS >> OPCODE_BITS;
        boolean branches = (word ^ BRANCH) >>> (Integer.SIZE - OPCODE_BITS) == 0;
        long next = branches ? pc + (displacement + 1L) * Isa.INSTRUCTION_SIZE : pc;
        return wordAt(next, memory) == TO_HEADER ? next - HEADER_BYTES : pc;
    }

    private static int wordAt(long address, GuestMemory memory) {
        ByteBuffer bytes = ByteBuffer.allocate(Isa.INSTRUCTION_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        memory.peek(address, bytes.array(), 0, bytes.capacity());
        return bytes.getInt();
    }
}
