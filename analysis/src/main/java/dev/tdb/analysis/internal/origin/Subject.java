package dev.tdb.analysis.internal.origin;

import dev.tdb.analysis.internal.heap.Allocator;
import dev.tdb.analysis.internal.value.Values;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.decode.Bare;
import dev.tdb.sdt.internal.decode.Instruction;
import dev.tdb.sdt.internal.decode.Transfer;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The address space in which a value is followed. */
final class Subject {
    private final Machine machine;
    private final Linkage linkage;
    private final long addressMask;
    private final Map<Long, Allocator> replaced;
    private final Map<Long, Decoded> decoded = new HashMap<>();

    private record Decoded(int word, Instruction instruction) {}

    /** {@code replaced} has the entries of the functions that the memory checker serves. */
    Subject(Machine machine, Map<Long, Allocator> replaced) {
        this.replaced = replaced;
        this.machine = machine;
        linkage = machine.isa().debugView().linkage();
        addressMask = machine.isa().addressMask();
    }

    Machine machine() {
        return machine;
    }

    GuestMemory memory() {
        return machine.memory();
    }

    Linkage linkage() {
        return linkage;
    }

    long addressMask() {
        return addressMask;
    }

    int wordSize() {
        return machine.isa().addressBits() / Byte.SIZE;
    }

    boolean has(GuestThread thread) {
        return thread.process().machine().equals(machine);
    }

    long stackPointer(CpuState cpu) {
        return cpu.get(linkage.stackPointer()) & addressMask;
    }

    long framePointer(CpuState cpu) {
        return cpu.get(linkage.framePointer()) & addressMask;
    }

    @Nullable
    Allocator replacedAt(long pc) {
        return replaced.isEmpty() ? null : replaced.get(pc);
    }

    /** The entries of the replaced functions that copy a block, which no watch sees. */
    List<Long> movers() {
        return replaced.entrySet().stream()
                .filter(entry -> entry.getValue().releases() && entry.getValue() != Allocator.FREE)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The ops of the instruction at an address. */
    List<Op> opsAt(long pc) {
        return instructionAt(pc).body();
    }

    /** The guest registers that the conditional branch at an address reads; none for any other instruction. */
    Set<Integer> decidersAt(long pc) {
        Transfer transfer = instructionAt(pc).transfer();
        Op test = transfer == null ? null : transfer.test();
        return test == null
                ? Set.of()
                : Stream.concat(opsAt(pc).stream(), Stream.of(test))
                        .flatMap(op -> Stream.of(op.a(), op.second()))
                        .filter(RegisterFile::isGuest)
                        .collect(Collectors.toSet());
    }

    private Instruction instructionAt(long pc) {
        int word = wordAt(pc);
        Decoded known = decoded.get(pc);
        if (known == null || known.word() != word) {
            known = new Decoded(word, Bare.decode(machine.isa(), word, pc));
            decoded.put(pc, known);
        }
        return known.instruction();
    }

    /** How far that instruction moves the window. */
    long slideAt(long pc) {
        return opsAt(pc).stream()
                .filter(op -> op.code() == Opcode.SLIDE)
                .mapToLong(Op::constant)
                .sum();
    }

    boolean isCall(long pc) {
        return instructionAt(pc).is(InstructionClass.CALL);
    }

    String disassemble(long pc) {
        return machine.isa().disassemble(wordAt(pc), pc);
    }

    DryRun dryRun(CpuState cpu) {
        return new DryRun(opsAt(cpu.pc()), cpu, machine);
    }

    /** Where a register is, for a frame that has these pointers. */
    Spot spotOf(int tid, int slot, long stackPointer, long framePointer) {
        if (slot >= RegisterFile.WINDOWED) {
            return slot - RegisterFile.WINDOWED < linkage.windowSize()
                    ? new Spot.Windowed(tid, slot, framePointer)
                    : new Spot.Plain(tid, slot);
        }
        Register register = slot < RegisterFile.ZERO ? Register.fixed(slot) : null;
        boolean kept =
                register != null && (linkage.preserved().contains(register) || register.equals(linkage.framePointer()));
        if (!kept) {
            return new Spot.Plain(tid, slot);
        }
        Area stack = memory().areaAt(linkage.frameAddress(stackPointer));
        return stack == null ? new Spot.Plain(tid, slot) : new Spot.Preserved(tid, slot, stackPointer, stack.end());
    }

    private int wordAt(long pc) {
        return (int) Values.peek(memory(), pc, Isa.INSTRUCTION_SIZE);
    }
}
