package dev.tdb.cli.instructions;

import static dev.tdb.alpha.internal.state.Registers.F0;
import static dev.tdb.alpha.internal.state.Registers.FPCR;
import static dev.tdb.alpha.internal.state.Registers.ZERO;

import dev.tdb.alpha.internal.fp.Layouts;
import dev.tdb.alpha.internal.isa.Form;
import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.Exceptions;
import dev.tdb.alpha.internal.state.Fpcr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** One Alpha instruction with random fields. A transfer skips an increment, and a store-conditional may hold a lock. */
final class AlphaSnippet implements Snippet {
    /** The runner keeps the registers from here up to the zero register for itself. */
    private static final int LINK = 28;

    private static final int LITERAL = 0x1000;
    private static final int QUALIFIER_SHIFT = 11;
    private static final int NORMAL_ROUNDING = 2;
    private static final int INCREMENT_V0 = encode(Opcode.LDA, 0, 0, 1);

    private final Opcode opcode;
    private final int ra;
    private final int rb;
    private final int word;
    private final List<Integer> code = new ArrayList<>();

    AlphaSnippet(Opcode opcode, Random random) {
        this.opcode = opcode;
        int base = opcode.form() == Form.JUMP || accessesMemory() ? random.nextInt(LINK) : register(random);
        word = encode(opcode, register(random), base, lowHalf(random)) & ~(isBranch() ? 31 << 16 : 0);
        ra = word >>> 21 & 31;
        rb = word >>> 16 & 31;
        if (opcode == Opcode.STL_C || opcode == Opcode.STQ_C) {
            code.add(encode(opcode == Opcode.STL_C ? Opcode.LDL_L : Opcode.LDQ_L, (rb + 1) % LINK, rb, (short) word));
        }
        code.add(word);
        if (isBranch() || opcode.form() == Form.JUMP) {
            code.add(INCREMENT_V0);
        }
        code.add(encode(Opcode.RET, ZERO, LINK, 0));
    }

    static boolean isVax(Opcode opcode) {
        return opcode.pattern().bits() >>> 26 == 0x15 || opcode == Opcode.SQRTF || opcode == Opcode.SQRTG;
    }

    @Override
    public String name() {
        return opcode.name();
    }

    @Override
    public List<Integer> code() {
        return code;
    }

    @Override
    public void prepare(State state, Random random) {
        for (int i = 0; i < ZERO; i++) {
            state.set(i, EdgeCases.integer(random));
            state.set(F0 + i, floatOperand(random));
        }
        long status = Fpcr.recording(random.nextBoolean() ? Exceptions.INEXACT : 0);
        state.set(FPCR, Fpcr.disabling(Exceptions.ALL) | status | random.nextLong(4) << Fpcr.ROUNDING_SHIFT);
        if (opcode.form() == Form.JUMP) {
            state.set(rb, state.slot(State.CODE) + 8 + random.nextInt(4));
        } else if (accessesMemory()) {
            boolean mustAlign = name().matches("(LD|ST)([FG]|._[LC])");
            int offset = random.nextInt(State.MEMORY_BYTES - Long.BYTES) & (mustAlign ? -Long.BYTES : -1);
            state.set(rb, (random.nextInt(20) == 0 ? 0 : state.memoryAddress()) + offset - (short) word);
        }
    }

    @Override
    public Optional<String> qemuFlaw(State before) {
        return new AlphaFlaws(opcode, word, before).ofTrial();
    }

    @Override
    public long looseBits(int register, State before) {
        return new AlphaFlaws(opcode, word, before).inRegister(register);
    }

    private long floatOperand(Random random) {
        if (name().matches("CVTQ.|CVTLQ")) {
            return EdgeCases.integer(random);
        }
        return name().matches("(ADD|SUB|MUL|DIV|SQRT)S|CVTST")
                ? Layouts.fromS((int) EdgeCases.singleBits(random))
                : EdgeCases.doubleBits(random);
    }

    private int lowHalf(Random random) {
        return switch (opcode.form()) {
            case BRANCH, FLOAT_BRANCH -> 1;
            case MEMORY, FLOAT_MEMORY, JUMP -> (int) EdgeCases.integer(random);
            case FLOAT, FLOAT_UNARY -> qualifiers(random) << QUALIFIER_SHIFT | register(random);
            default -> {
                boolean literal = random.nextInt(3) == 0;
                yield (literal ? random.nextInt(8) << 13 | LITERAL : 0) | register(random);
            }
        };
    }

    /** A trap mode and a rounding that the manual defines for the instruction. */
    private int qualifiers(Random random) {
        int[] modes;
        int rounding = random.nextInt(4);
        if (isVax(opcode)) {
            modes = new int[] {0, 1, 4, 5};
            rounding &= NORMAL_ROUNDING;
        } else if (name().startsWith("CMP") || opcode == Opcode.CVTST) {
            modes = new int[] {0, 5};
            rounding = NORMAL_ROUNDING;
        } else if (opcode == Opcode.CVTTS) {
            modes = new int[] {0};
        } else {
            modes = name().matches("CVTQ[ST]") ? new int[] {0, 7} : new int[] {0, 1, 5, 5, 7, 7};
        }
        return modes[random.nextInt(modes.length)] << 2 | rounding;
    }

    private boolean isBranch() {
        return opcode.form() == Form.BRANCH || opcode.form() == Form.FLOAT_BRANCH;
    }

    private boolean accessesMemory() {
        return opcode.form() == Form.FLOAT_MEMORY || (opcode.form() == Form.MEMORY && !name().startsWith("LDA"));
    }

    /** Mostly one of a few, so that operands often coincide. */
    private static int register(Random random) {
        int choice = random.nextInt(12);
        return choice == 0 ? ZERO : random.nextInt(choice < 6 ? 3 : LINK);
    }

    private static int encode(Opcode opcode, int ra, int rb, int low) {
        return opcode.pattern().fill(ra << 21 | rb << 16 | (low & 0xffff));
    }
}
