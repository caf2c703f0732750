package dev.tdb.alpha.internal.isa;

import dev.tdb.sdt.internal.isa.Isa;

/**
 * A decoded instruction and its fields.
 *
 * @param opcode its row of the table
 * @param word its bits
 */
record Instruction(Opcode opcode, int word) {
    int ra() {
        return word >>> 21 & 31;
    }

    int rb() {
        return word >>> 16 & 31;
    }

    int rc() {
        return word & 31;
    }

    boolean hasLiteral() {
        return (word & 0x1000) != 0;
    }

    int literal() {
        return word >>> 13 & 0xff;
    }

    int displacement() {
        return (short) word;
    }

    long branchTarget(long pc) {
        return pc + Isa.INSTRUCTION_SIZE + (word << 11 >> 9);
    }
}
