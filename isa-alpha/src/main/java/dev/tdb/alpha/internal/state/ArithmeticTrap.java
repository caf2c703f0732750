package dev.tdb.alpha.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestFault;

/**
 * An Alpha takes an arithmetic trap after the instruction has written its result, but ops can only abandon an
 * instruction. So what it would have written travels in the fault, with the result as the address.
 *
 * @param target the register to write
 * @param recorded the {@link Exceptions} to record in the FPCR
 * @param signaled the exceptions that the signal names; none for an instruction without software completion
 */
public record ArithmeticTrap(int target, int recorded, int signaled) {
    public static ArithmeticTrap of(GuestFault fault) {
        return new ArithmeticTrap(fault.code() & 0xff, fault.code() >> 8 & 0xff, fault.code() >> 16);
    }

    /** The {@link GuestFault#code}. */
    public int code() {
        return target | recorded << 8 | signaled << 16;
    }

    public GuestFault fault(long result) {
        return new GuestFault(GuestFault.Kind.ARITHMETIC, code(), result);
    }

    /** Makes the instruction's writes. */
    public void complete(CpuState state, long result) {
        state.set(target, result);
        state.set(Registers.FPCR, state.get(Registers.FPCR) | Fpcr.recording(recorded));
    }
}
