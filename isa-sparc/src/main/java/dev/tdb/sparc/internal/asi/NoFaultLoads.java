package dev.tdb.sparc.internal.asi;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Registers;
import java.nio.ByteBuffer;

/**
 * A no-fault load is translated as an ordinary one, so the string functions that use it run at full speed. In the rare
 * case that it faults it is finished here, as the kernel finishes it.
 */
public final class NoFaultLoads {
    private NoFaultLoads() {}

    /** If the instruction that faulted is a no-fault load, gives it zero as its result and moves on. */
    public static boolean complete(CpuState cpu, GuestMemory memory) {
        if (cpu.pc() % Isa.INSTRUCTION_SIZE != 0
                || memory.accessible(cpu.pc(), Isa.INSTRUCTION_SIZE, GuestMemory.EXECUTE) < Isa.INSTRUCTION_SIZE) {
            return false;
        }
        byte[] code = new byte[Isa.INSTRUCTION_SIZE];
        memory.peek(cpu.pc(), code, 0, code.length);
        int word = ByteBuffer.wrap(code).getInt();
        Opcode opcode = Opcode.of(word);
        long asi = Fields.hasImmediate(word) ? cpu.get(Registers.ASI) : Fields.asi(word);
        if (opcode == null || !isAlternateLoad(opcode) || !Asi.isNoFault(asi)) {
            return false;
        }
        int number = opcode.last().register(word);
        switch (opcode.last()) {
            case SD -> Registers.setSingle(cpu, number, 0);
            case DD -> cpu.set(Registers.floating(number), 0);
            case QD -> {
                cpu.set(Registers.floating(number), 0);
                cpu.set(Registers.floating(number + 2), 0);
            }
            default -> {
                Registers.set(cpu, number, 0);
                Registers.set(cpu, opcode == Opcode.LDDA ? number + 1 : number, 0);
            }
        }
        cpu.advance();
        return true;
    }

    private static boolean isAlternateLoad(Opcode opcode) {
        return opcode.unit() == Unit.MEMORY
                && opcode.arguments().get(0) == Argument.ALTERNATE
                && opcode != Opcode.LDSTUBA
                && opcode != Opcode.SWAPA;
    }
}
