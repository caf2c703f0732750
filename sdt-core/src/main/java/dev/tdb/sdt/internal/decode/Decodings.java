package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.internal.op.KnownValues;
import org.jspecify.annotations.Nullable;

/**
 * Recent decodings that made use of no known value. Half of a program's words are repeats, and traces and regions
 * decode the same code several times over.
 */
final class Decodings {
    private static final int BITS = 15;
    private static final int GOLDEN_RATIO = 0x9e3779b9;

    /** An odd address, at which no instruction is, stands for all of them. */
    private static final long ANYWHERE = 1;

    private record Decoding(int word, long pc, Instruction instruction) {}

    private final @Nullable Decoding[] table = new Decoding[1 << BITS];

    /** The instruction, if it is here and the known values would not change it. They then take in what it does. */
    @Nullable
    Instruction reuse(int word, long pc, KnownValues known) {
        Decoding found = table[indexOf(word, ANYWHERE)];
        if (found == null || found.word != word || found.pc != ANYWHERE) {
            found = table[indexOf(word, pc)];
            if (found == null || found.word != word || found.pc != pc) {
                return null;
            }
        }
        Transfer transfer = found.instruction.transfer();
        if (known.wouldChange(found.instruction.body(), transfer == null ? null : transfer.test())) {
            return null;
        }
        known.pass(found.instruction.body());
        return found.instruction;
    }

    void add(int word, long pc, boolean dependsOnPc, Instruction instruction) {
        long where = dependsOnPc ? pc : ANYWHERE;
        table[indexOf(word, where)] = new Decoding(word, where, instruction);
    }

    private static int indexOf(int word, long pc) {
        return (word + (int) pc) * GOLDEN_RATIO >>> (Integer.SIZE - BITS);
    }
}
