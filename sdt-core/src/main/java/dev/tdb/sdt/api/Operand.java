package dev.tdb.sdt.api;

/** What an op reads: a register or a constant, 64 bits wide. */
public sealed interface Operand permits Register, Constant {
    static Constant of(long value) {
        return new Constant(value);
    }
}
