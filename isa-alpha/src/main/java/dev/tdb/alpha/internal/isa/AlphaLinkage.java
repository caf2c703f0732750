package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.Unwinding;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Calls by the Alpha Calling Standard. A function saves its return address at the bottom of its fixed frame. */
final class AlphaLinkage implements Linkage {
    private static final int S0 = 9;
    private static final int ARGUMENTS = 6;

    /** {@code ldah $gp, N($pv)} and {@code lda $gp, N($gp)}, above their displacements. */
    private static final int SET_GP_HIGH = 0x27bb;

    private static final int SET_GP_LOW = 0x23bd;

    /** The instructions that a compiler puts between reloading $fp and giving up the frame. */
    private static final int EPILOGUE_REACH = 3;

    /** {@code ldq $fp, N($sp)}, above its displacement. */
    private static final int RELOAD_FP = 0xa5fe;

    /** {@code lda $sp}, above its base register. */
    private static final int SET_SP = 0x11e;

    private static final int SET_SP_SHIFT = 21;
    private static final int OPCODE_SHIFT = 26;
    private static final int JUMP_OPCODE = 0x1a;
    private static final int FIRST_BRANCH_OPCODE = 0x30;
    private static final int CALL_OPCODE = 0x34;

    /** The bits of a branch above its displacement. */
    private static final int BRANCH_SHIFT = 11;

    /** In bytes. A loop that begins before any frame is made is that of a small function. */
    private static final int LONGEST_LOOP = 4096;

    private final List<Register> preserved =
            IntStream.range(S0, Registers.FP).mapToObj(Register::fixed).toList();
    private final int pcNumber;
    private final Unwinding unwinding = new AlphaUnwinding(this);

    AlphaLinkage(int pcNumber) {
        this.pcNumber = pcNumber;
    }

    @Override
    public Register stackPointer() {
        return Register.fixed(Registers.SP);
    }

    @Override
    public Register framePointer() {
        return Register.fixed(Registers.FP);
    }

    @Override
    public Unwinding unwinding() {
        return unwinding;
    }

    @Override
    public List<Register> preserved() {
        return preserved;
    }

    @Override
    public List<Register> arguments() {
        return IntStream.range(Registers.A0, Registers.A0 + ARGUMENTS)
                .mapToObj(Register::fixed)
                .toList();
    }

    @Override
    public Register result() {
        return Register.fixed(Registers.V0);
    }

    /** A register holds a float as it does a double. */
    @Override
    public double floatArgument(CpuState state, int index, int size) {
        return Double.longBitsToDouble(state.get(Registers.F0 + Registers.A0 + index));
    }

    @Override
    public double floatResult(CpuState state, int size) {
        return Double.longBitsToDouble(state.get(Registers.F0));
    }

    /** A caller that has the same $gp passes over the two instructions that set it. */
    @Override
    public long commonEntry(GuestMemory memory, long function) {
        boolean setsGp = LinkageTable.wordAt(function, memory) >>> Short.SIZE == SET_GP_HIGH
                && LinkageTable.wordAt(function + Isa.INSTRUCTION_SIZE, memory) >>> Short.SIZE == SET_GP_LOW;
        return function + (setsGp ? 2 * Isa.INSTRUCTION_SIZE : 0);
    }

    /** A loop may begin there. A function that jumps to another has set $gp, so the next that does ends the search. */
    @Override
    public List<Long> waysToCommonEntry(GuestMemory memory, long function) {
        long entry = commonEntry(memory, function);
        if (entry == function) {
            return List.of();
        }
        List<Long> ways = new ArrayList<>(List.of(entry - Isa.INSTRUCTION_SIZE));
        for (long pc = entry; pc - entry < LONGEST_LOOP; pc += Isa.INSTRUCTION_SIZE) {
            int word = LinkageTable.wordAt(pc, memory);
            int opcode = word >>> OPCODE_SHIFT;
            int words = word << BRANCH_SHIFT >> BRANCH_SHIFT;
            if (word >>> Short.SIZE == SET_GP_HIGH) {
                break;
            } else if (opcode >= FIRST_BRANCH_OPCODE
                    && opcode != CALL_OPCODE
                    && pc + (words + 1L) * Isa.INSTRUCTION_SIZE == entry) {
                ways.add(pc);
            }
        }
        return ways;
    }

    @Override
    public long returnAddress(CpuState state) {
        return state.get(Registers.RA);
    }

    /** The rules go on finding the frame through $fp after it has been reloaded. */
    @Override
    public boolean isPastRules(GuestMemory memory, long pc) {
        for (int i = 1; i <= EPILOGUE_REACH; i++) {
            int word = LinkageTable.wordAt(pc - (long) i * Isa.INSTRUCTION_SIZE, memory);
            if (word >>> Short.SIZE == RELOAD_FP || transfers(word)) {
                return !transfers(word);
            }
        }
        return false;
    }

    @Override
    public Map<Integer, Long> registersOf(Frame call, GuestMemory memory, LongUnaryOperator words) {
        Map<Integer, Long> registers = new HashMap<>();
        for (int i = 0; i < preserved.size(); i++) {
            registers.put(S0 + i, call.register(1 + i));
        }
        registers.put(Registers.FP, call.register(0));
        registers.put(Registers.SP, call.stackPointer());
        registers.put(Registers.RA, call.pc());
        setPc(registers, call.pc());
        return registers;
    }

    @Override
    public void setPc(Map<Integer, Long> registers, long pc) {
        registers.put(pcNumber, pc);
    }

    /**
     * Where gdb's rules fail, the function has no frame or is about to drop it, so the registers are the caller's. So
     * it is at a wild address, in the linkage table, and at the end of an epilogue.
     */
    @Override
    public @Nullable Frame guessCall(CpuState state, GuestMemory memory, LongUnaryOperator words) {
        long stackPointer = state.get(Registers.SP);

        if (isPastRules(memory, state.pc())) {
            stackPointer += frameDroppedAfter(memory, state.pc());
        } else if (memory.areaAt(state.pc()) != null && !LinkageTable.holds(state.pc(), memory)) {
            return null;
        }
        long[] registers = new long[1 + preserved.size()];
        registers[0] = state.get(Registers.FP);
        for (int i = 0; i < preserved.size(); i++) {
            registers[1 + i] = state.get(S0 + i);
        }
        return Frame.ofCall(returnAddress(state), stackPointer, registers);
    }

    static long frameDroppedAfter(GuestMemory memory, long pc) {
        for (int i = 0; i < EPILOGUE_REACH; i++) {
            int word = LinkageTable.wordAt(pc + (long) i * Isa.INSTRUCTION_SIZE, memory);
            if (word >>> SET_SP_SHIFT == SET_SP) {
                return (short) word;
            } else if (transfers(word)) {
                break;
            }
        }
        return 0;
    }

    static boolean transfers(int word) {
        return word >>> OPCODE_SHIFT == JUMP_OPCODE || word >>> OPCODE_SHIFT >= FIRST_BRANCH_OPCODE;
    }
}
