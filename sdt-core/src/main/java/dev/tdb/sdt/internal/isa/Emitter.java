package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.memory.GuestFault;

/**
 * Takes the ops of one guest instruction.
 *
 * <p>An instruction may be abandoned at any load, store, raise or helper that throws, and then run again from its
 * start. So all of those come before its first write to a guest register. A transfer, if any, is emitted last.
 */
public interface Emitter extends Ops {
    /** When the instruction after a transfer runs. */
    enum Delay {
        /** The ISA has no delay slot. */
        NONE,
        ALWAYS,
        /** An annulled conditional branch. */
        IF_TAKEN,
        /** The slot is skipped on both paths. */
        NEVER
    }

    /** Why control moves. Speed and a debugger's call stacks depend on it. */
    enum Purpose {
        JUMP,
        CALL,
        RETURN
    }

    /** The instruction's address. One that does not ask is decoded once for all its addresses. */
    long pc();

    /** The register's value as a constant, if this fragment has set it to one; else the register. */
    Operand resolve(Register register);

    /**
     * Loads 1, 2, 4 or 8 bytes in the guest's byte order. An address that is no multiple of {@code alignment}, which is
     * at most {@code size}, faults; one that is no multiple of {@code size} is slow.
     */
    Operand load(Operand address, int size, boolean signed, int alignment);

    void store(Operand address, int size, Operand value, int alignment);

    /** Calls a helper with up to three arguments; the rest are 0. */
    Operand call(Helper helper, Operand... arguments);

    /** Abandons the instruction with a {@link GuestFault}. It may stand under a branch. */
    void raise(GuestFault.Kind kind, int code, Operand address);

    /** Transfers to a constant or computed target, which the ISA has already aligned. */
    void jump(Operand target, Delay delay, Purpose purpose);

    void jumpIf(Comparison comparison, Operand a, Operand b, long target, Delay delay);
}
