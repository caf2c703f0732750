package dev.tdb.sparc.internal.debug;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.Unwinding;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Windows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Calls by register windows. A caller's locals and ins are found in the save area at its %sp. */
final class SparcLinkage implements Linkage {
    /** The return address is that of the call, which has a delay slot. */
    private static final int CALL_BYTES = 2 * Isa.INSTRUCTION_SIZE;

    /** The instruction {@code illtrap} is a constant of so many bits. */
    private static final int ILLTRAP_BITS = 22;

    private static final int SP = Registers.O7 - 1;
    private static final int FP = Registers.I7 - 1;

    private final Model model;
    private final int pcNumber;
    private final Unwinding unwinding;

    SparcLinkage(Model model, int pcNumber) {
        this.model = model;
        this.pcNumber = pcNumber;
        unwinding = new SparcUnwinding(model, this);
    }

    @Override
    public Register stackPointer() {
        return Registers.SP;
    }

    @Override
    public Register framePointer() {
        return Registers.FP;
    }

    @Override
    public Unwinding unwinding() {
        return unwinding;
    }

    @Override
    public List<Register> preserved() {
        return List.of();
    }

    @Override
    public List<Register> arguments() {
        return IntStream.range(Registers.O0, SP).mapToObj(Registers::integer).toList();
    }

    @Override
    public Register result() {
        return Registers.integer(Registers.O0);
    }

    /** A 32-bit caller passes it in integer registers. */
    @Override
    public double floatArgument(CpuState state, int index, int size) {
        long bits;
        if (model == Model.SPARC64) {
            bits = state.get(Registers.floating(2 * index));
        } else {
            bits = Registers.get(state, Registers.O0 + index);
            if (size == Double.BYTES) {
                bits = bits << Integer.SIZE | model.address(Registers.get(state, Registers.O0 + index + 1));
            }
        }
        return size == Double.BYTES ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
    }

    @Override
    public double floatResult(CpuState state, int size) {
        return size == Double.BYTES
                ? Double.longBitsToDouble(state.get(Registers.floating(0)))
                : Float.intBitsToFloat(Registers.getSingle(state, 0));
    }

    @Override
    public int windowReach() {
        return Windows.SIZE + Registers.L0 - Registers.O0;
    }

    @Override
    public List<Home> homes(CpuState state) {
        List<Home> homes = new ArrayList<>();
        for (int window = 0; window <= state.window(); window += Windows.SIZE) {
            long area = frameAddress(Windows.stackPointer(state, window));
            long framePointer = model.address(state.getWindowed(window + Registers.FP.index()));
            for (int i = 0; i < Windows.SIZE; i++) {
                Register register = Register.windowed(Windows.saved(0, i));
                homes.add(new Home(area + (long) i * model.wordSize(), register, framePointer));
            }
        }
        return homes;
    }

    @Override
    public int windowSize() {
        return Windows.SIZE;
    }

    @Override
    public long returnAddress(CpuState state) {
        return model.address(Registers.get(state, Registers.O7) + CALL_BYTES);
    }

    /** A 32-bit caller that wants a structure puts its size there, as an instruction that traps. */
    @Override
    public long returnAddress(GuestMemory memory, long afterCall) {
        int word = Outlook.wordAt(memory, afterCall);
        boolean skips = model == Model.SPARC32 && word > 0 && word >>> ILLTRAP_BITS == 0;
        return afterCall + (skips ? Isa.INSTRUCTION_SIZE : 0);
    }

    @Override
    public long frameAddress(long stackPointer) {
        return model.frameAddress(stackPointer);
    }

    /** A biased stack pointer is odd. */
    @Override
    public long unwoundStackPointer(long found) {
        return found == 0 || (found & 1) != 0 ? found : found - model.frameAddress(0);
    }

    @Override
    public boolean isInLeaf(CpuState state, GuestMemory memory) {
        return Outlook.from(state, memory) == Outlook.NO_WINDOW;
    }

    /** The function has given its window back, and has yet to leave. */
    @Override
    public boolean isPastRules(GuestMemory memory, long pc) {
        long previous = pc - Isa.INSTRUCTION_SIZE;
        return opcodeAt(memory, previous) == Opcode.RETURN
                || restoresAhead(memory, previous)
                || restoresAhead(memory, previous - Isa.INSTRUCTION_SIZE);
    }

    @Override
    public Map<Integer, Long> registersOf(Frame call, GuestMemory memory, LongUnaryOperator words) {
        Map<Integer, Long> registers = new HashMap<>();
        for (int number = Registers.L0; number < Registers.L0 + Windows.SIZE; number++) {
            registers.put(number, saved(call.stackPointer(), number, words));
        }

        registers.put(SP, call.stackPointer());
        registers.put(FP, model.address(call.register(0)));
        registers.put(Registers.O7, call.pc() - CALL_BYTES);
        setPc(registers, returnAddress(memory, call.pc()));
        return registers;
    }

    @Override
    public void setPc(Map<Integer, Long> registers, long pc) {
        registers.put(pcNumber, pc);
        registers.put(pcNumber + 1, pc + Isa.INSTRUCTION_SIZE);
    }

    @Override
    public @Nullable Frame guessCall(CpuState state, GuestMemory memory, LongUnaryOperator words) {
        long stackPointer = model.address(state.get(Registers.SP));
        return switch (isPastRules(memory, state.pc()) ? Outlook.NO_WINDOW : Outlook.from(state, memory)) {
            case OWN_WINDOW -> guessCall(stackPointer, words);
            case NO_WINDOW -> call(returnAddress(state), stackPointer, words);
            case UNCLEAR -> null;
        };
    }

    @Override
    public Optional<Boolean> isOutermost(long stackPointer, LongUnaryOperator words) {
        long framePointer = saved(stackPointer, FP, words);
        return Optional.of(framePointer == 0 || frameAddress(framePointer) == 0);
    }

    /** The windows are a chain of the calls that were made. */
    @Override
    public @Nullable Frame guessCall(long stackPointer, LongUnaryOperator words) {
        long framePointer = saved(stackPointer, FP, words);
        long site = model.address(saved(stackPointer, Registers.I7, words) + CALL_BYTES);
        return framePointer > stackPointer ? call(site, framePointer, words) : null;
    }

    private Frame call(long site, long stackPointer, LongUnaryOperator words) {
        return Frame.ofCall(site, stackPointer, new long[] {saved(stackPointer, FP, words)});
    }

    private long saved(long stackPointer, int number, LongUnaryOperator words) {
        return words.applyAsLong(frameAddress(stackPointer) + (long) (number - Registers.L0) * model.wordSize());
    }

    /** A restore in a delay slot ends the function before this one. */
    private static boolean restoresAhead(GuestMemory memory, long address) {
        Opcode before = opcodeAt(memory, address - Isa.INSTRUCTION_SIZE);
        return opcodeAt(memory, address) == Opcode.RESTORE && (before == null || before.unit() != Unit.CONTROL);
    }

    private static @Nullable Opcode opcodeAt(GuestMemory memory, long address) {
        return Opcode.of(Outlook.wordAt(memory, address));
    }
}
