package dev.tdb.alpha.internal.isa;

import dev.tdb.sdt.internal.isa.Isa;

/**
 * A decoded instruction and its fields.
 *
 * @param opcode its row of the table
 * @param word its bits
 * @param pc its address
 */
record Instruction(Opcode opcode, int word, long pc) {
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

    long next() {
        return pc + Isa.INSTRUCTION_SIZE;
    }

    long branchTarget() {
        return next() + (word << 11 >> 9);
    }
}
