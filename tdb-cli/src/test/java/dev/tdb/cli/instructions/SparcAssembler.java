package dev.tdb.cli.instructions;

import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Draws SPARC instructions that keep to the rules of {@code sparc.S}. */
final class SparcAssembler {
    private static final int G1 = 1;
    private static final int G5 = 5;
    private static final int O1 = 9;
    private static final int SP = 14;
    private static final int L0 = 16;
    private static final int I0 = 24;
    private static final int I7 = 31;
    private static final int IMMEDIATE = 1 << 13;
    private static final int SYSTEM_CALL = 0x10;
    private static final int SCHED_YIELD = 245;
    private static final int NOP = 0x01000000;
    private static final Set<Integer> RESERVED = Set.of(G5, 6, 7, SP, 30, I7);
    private static final List<Opcode> SETTERS =
            List.of(Opcode.SUBCC, Opcode.SUBCC, Opcode.ADDCC, Opcode.ADDCC, Opcode.ANDCC, Opcode.SUBCCC, Opcode.WRCCR);
    private static final int[] USUAL_ASIS = {0x80, 0x81, 0x88, 0x89, 0x80, 0x88, 0x82, 0x8a};
    private static final int[] VIS_ASIS = {0xc0, 0xc2, 0xc4, 0xc8, 0xca, 0xcc, 0xd0, 0xd2, 0xd8, 0xda, 0xe0, 0xf0, 0xf8
    };

    private final Random random;
    private final List<Integer> code = new ArrayList<>();

    SparcAssembler(Random random) {
        this.random = random;
    }

    static int asi(Opcode opcode, Random random) {
        if ((opcode == Opcode.LDDFA || opcode == Opcode.STDFA) && random.nextInt(4) != 0) {
            return VIS_ASIS[random.nextInt(VIS_ASIS.length)];
        }
        if ((opcode == Opcode.LDDA || opcode == Opcode.STXA) && random.nextBoolean()) {
            return random.nextBoolean() ? 0xe2 : 0xea;
        }
        return USUAL_ASIS[random.nextInt(USUAL_ASIS.length)];
    }

    /** A word of the given row with random fields, in which the reserved bits are zero. */
    int draw(Opcode opcode) {
        while (true) {
            int word = opcode.pattern().fill(shape(opcode, random.nextInt()));
            if (isUsable(opcode, word)) {
                return word;
            }
        }
    }

    /** The word with whatever makes its effect visible. */
    List<Integer> surround(Opcode opcode, int word) {
        switch (opcode) {
            case BPCC, BICC, TCC, MOVCC, FMOVSCC, FMOVDCC, FMOVQCC, ADDC, ADDCCC, SUBC, SUBCCC, MULSCC, RDCCR ->
                setConditionCodes();
            case RETURN, RESTORE -> {
                code.add(immediate(Opcode.SAVE, SP, -192, SP));
                code.add(immediate(Opcode.ADD, I0, 1, L0));
                code.add(immediate(Opcode.ADD, I0 + 1, 2, O1));
                code.add(immediate(Opcode.ADD, G5, 0, G1));
            }
            default -> {}
        }
        switch (opcode) {
            case TCC -> code.addAll(List.of(immediate(Opcode.OR, 0, SCHED_YIELD, G1), word));
            case JMPL -> code.add(immediate(opcode, I7, 12, Argument.RD.register(word)));
            case RETURN -> code.addAll(List.of(immediate(opcode, G1, 0, 0), immediate(Opcode.ADD, L0, 1, L0)));
            case SAVE -> code.addAll(List.of(word, immediate(Opcode.RESTORE, Argument.RD.register(word), 0, G1)));
            default -> code.add(word);
        }
        if (opcode.unit() == Unit.CONTROL) {
            code.addAll(List.of(immediate(Opcode.ADD, L0, 1, L0), immediate(Opcode.ADD, L0, 2, L0)));
        }
        code.addAll(List.of(immediate(Opcode.JMPL, G5, 0, 0), NOP));
        return code;
    }

    /** Condition codes are lazy, so it matters who set them, and whether the translator can see that. */
    private void setConditionCodes() {
        if (random.nextInt(8) != 0) {
            code.add(draw(SETTERS.get(random.nextInt(SETTERS.size()))));
        }
        if (random.nextInt(3) == 0) {
            code.addAll(List.of(immediate(Opcode.JMPL, I7, 4 * (code.size() + 2), 0), NOP));
        }
    }

    private int shape(Opcode opcode, int bits) {
        int word = bits;
        for (Argument argument : opcode.arguments()) {
            boolean immediate = Fields.hasImmediate(word);
            word = switch (argument) {
                case DISP10 -> (word & ~0x181fe0) | 3 << 5;
                case DISP16 -> (word & ~0x303fff) | 3;
                case DISP19 -> (word & ~0x7ffff) | 3;
                case DISP22 -> (word & ~0x3fffff) | 3;
                case DISP30 -> 3;
                case OP2, ADDRESS, SUM -> immediate ? edge(word, 0x1fff) : word & ~0x1fe0;
                case OP11 -> immediate ? edge(word, 0x7ff) : word & ~0x7e0;
                case OP10 -> immediate ? edge(word, 0x3ff) : word & ~0x3e0;
                case COUNT -> word & ~(immediate && opcode.name().endsWith("X") ? 0xfc0 : 0xfe0);
                case TRAP -> (word & 0x1e001000) | IMMEDIATE | SYSTEM_CALL;
                case ALTERNATE, POINTER -> (word & ~0x1fe0) | (immediate ? 0 : asi(opcode, random) << 5);
                case FUNCTION -> word & ~(0x1c << 25);
                case DD -> opcode.unit() == Unit.MEMORY && random.nextBoolean() ? word & ~(14 << 25) : word;
                default -> word;
            };
        }
        return opcode == Opcode.FLUSH ? word & ~(31 << 25) : word;
    }

    private int edge(int word, int mask) {
        return (word & ~mask) | ((int) EdgeCases.integer(random) & mask);
    }

    private static boolean isUsable(Opcode opcode, int word) {
        int rs1 = Argument.R1.register(word);
        int rs2 = Argument.R2.register(word);
        int rd = Argument.RD.register(word);
        boolean readsRs2 = !Fields.hasImmediate(word);
        if (opcode == Opcode.RESTORE && !(isSetAfterSave(rs1) && (!readsRs2 || isSetAfterSave(rs2)))) {
            return false;
        }
        for (Argument argument : opcode.arguments()) {
            boolean usable = switch (argument) {
                case R1, R2 -> isFree(argument.register(word));
                case RD -> isFree(rd) && (!opcode.name().matches("(LD|ST)DA?") || isFree(rd + 1));
                case OP2, OP11, OP10, OP5, COUNT -> !readsRs2 || isFree(rs2);
                case SUM, ADDRESS, ALTERNATE, POINTER -> rs1 != 0 && rs1 != rs2 && isFree(rs1) && isFree(rs2);
                default -> true;
            };
            if (!usable) {
                return false;
            }
        }
        return true;
    }

    private static boolean isFree(int register) {
        return !RESERVED.contains(register);
    }

    /** The other locals and outs of a new window hold anything. */
    private static boolean isSetAfterSave(int register) {
        return register < G5 || register >= I0 || register == L0 || register == O1;
    }

    private static int immediate(Opcode opcode, int rs1, int value, int rd) {
        return opcode.pattern().fill(rd << 25 | rs1 << 14 | IMMEDIATE | (value & 0x1fff));
    }
}
