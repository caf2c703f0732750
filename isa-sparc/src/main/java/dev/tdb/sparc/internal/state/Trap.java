package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.internal.memory.GuestFault;

/** The traps that instructions raise, other than memory faults. A fault's code is the ordinal. */
public enum Trap {
    ILLEGAL_INSTRUCTION(GuestFault.Kind.ILLEGAL_INSTRUCTION),
    PRIVILEGED(GuestFault.Kind.ILLEGAL_INSTRUCTION),
    DIVISION_BY_ZERO(GuestFault.Kind.ARITHMETIC),
    TAG_OVERFLOW(GuestFault.Kind.ARITHMETIC),
    /** The fault's address is the new cexc. */
    IEEE_EXCEPTION(GuestFault.Kind.ARITHMETIC),
    /** %tick counts instructions, which only the kernel knows. The fault's address is the register to set. */
    READ_TICK(GuestFault.Kind.SOFTWARE_TRAP),
    /** A Tcc other than the system call. The fault's address is the trap number. */
    SOFTWARE(GuestFault.Kind.SOFTWARE_TRAP);

    private final GuestFault.Kind kind;

    Trap(GuestFault.Kind kind) {
        this.kind = kind;
    }

    /** The trap behind a fault of one of the kinds above. */
    public static Trap of(GuestFault fault) {
        return values()[fault.code()];
    }

    public GuestFault.Kind kind() {
        return kind;
    }

    public GuestFault fault(long detail) {
        return new GuestFault(kind, ordinal(), detail);
    }
}
