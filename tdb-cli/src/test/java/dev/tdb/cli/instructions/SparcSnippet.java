package dev.tdb.cli.instructions;

import static dev.tdb.cli.instructions.SparcSubject.ASI;
import static dev.tdb.cli.instructions.SparcSubject.CCR;
import static dev.tdb.cli.instructions.SparcSubject.FIRST_DOUBLE;
import static dev.tdb.cli.instructions.SparcSubject.FSR;
import static dev.tdb.cli.instructions.SparcSubject.GSR;
import static dev.tdb.cli.instructions.SparcSubject.Y;

import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Fsr;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** One drawn SPARC instruction, and states that suit it. */
final class SparcSnippet implements Snippet {
    private static final long FSR_FIELDS = 0x3fc0000fffL;
    private static final int TRAP_ENABLES = 0x0f800000;

    private final Opcode opcode;
    private final int word;
    private final List<Integer> code;
    private final SparcFlaws flaws;

    SparcSnippet(Opcode opcode, Random random) {
        SparcAssembler assembler = new SparcAssembler(random);
        this.opcode = opcode;
        word = assembler.draw(opcode);
        code = assembler.surround(opcode, word);
        flaws = new SparcFlaws(opcode, word, code);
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
        long shared = EdgeCases.integer(random);
        for (int register = 1; register < FIRST_DOUBLE; register++) {
            state.set(register, random.nextInt(4) == 0 ? shared : EdgeCases.integer(random));
        }
        for (int register = FIRST_DOUBLE; register < CCR; register++) {
            state.set(register, random.nextInt(4) == 0 ? shared : EdgeCases.integer(random));
        }
        state.set(CCR, random.nextInt(256));
        state.set(Y, EdgeCases.integer(random) & 0xffffffffL);
        state.set(ASI, SparcAssembler.asi(opcode, random));
        state.set(GSR, random.nextLong() & Fsr.GSR_FIELDS);
        long traps = opcode.unit() == Unit.FLOAT && random.nextInt(8) == 0 ? TRAP_ENABLES : 0;
        state.set(FSR, random.nextLong() & (FSR_FIELDS | traps));
        for (Argument argument : opcode.arguments()) {
            switch (argument) {
                case ADDRESS, ALTERNATE, POINTER -> aim(state, argument, random);
                default -> prepareFloat(state, argument, random);
            }
        }
    }

    @Override
    public Optional<String> qemuFlaw(State before) {
        return flaws.flaw(before);
    }

    @Override
    public long looseBits(int register, State before) {
        return flaws.looseBits(register);
    }

    private void prepareFloat(State state, Argument argument, Random random) {
        if (opcode.unit() != Unit.FLOAT || opcode.name().matches("F[IX]TO.")) {
            return;
        }
        int slot = FIRST_DOUBLE + argument.register(word) / 2;
        switch (argument.kind()) {
            case SINGLE -> state.set(slot, EdgeCases.singleBits(random) << 32 | EdgeCases.singleBits(random));
            case DOUBLE -> state.set(slot, EdgeCases.doubleBits(random));
            case QUAD -> {
                state.set(slot, EdgeCases.ieee(random, 15, 48));
                state.set(slot + 1, random.nextBoolean() ? 0 : EdgeCases.integer(random));
            }
            default -> {}
        }
    }

    /** Points rs1 so that the access falls in the trial's memory, and is mostly aligned. */
    private void aim(State state, Argument argument, Random random) {
        int alignment = 1 << Math.min(6, random.nextInt(12));
        int offset = random.nextInt(State.MEMORY_BYTES - 16) & -alignment;
        long second = Fields.hasImmediate(word) ? Argument.OP2.immediate(word) : state.get(Argument.R2.register(word));
        boolean indexed = argument != Argument.POINTER && !SparcFlaws.isPartialStore(opcode, word);
        state.set(Argument.R1.register(word), state.memoryAddress() + offset - (indexed ? second : 0));
        if (argument == Argument.POINTER && Argument.R2.register(word) != 0 && random.nextBoolean()) {
            state.set(Argument.R2.register(word), state.slot(offset / 8) >>> (opcode == Opcode.CASA ? 32 : 0));
        }
    }
}
