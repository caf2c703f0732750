package dev.tdb.sdt.api;

/**
 * Emits arithmetic, moves and forward branches. Operations on constants are folded, and the result of one that changes
 * nothing may be its own operand. Shift counts are taken modulo 64.
 */
public interface Ops {
    Operand add(Operand a, Operand b);

    Operand sub(Operand a, Operand b);

    Operand mul(Operand a, Operand b);

    /** The upper half of the unsigned 128-bit product. */
    Operand mulHighUnsigned(Operand a, Operand b);

    /** Division, like the three below, gives 0 for a divisor of 0. */
    Operand div(Operand a, Operand b);

    Operand divUnsigned(Operand a, Operand b);

    Operand rem(Operand a, Operand b);

    Operand remUnsigned(Operand a, Operand b);

    Operand and(Operand a, Operand b);

    Operand or(Operand a, Operand b);

    Operand xor(Operand a, Operand b);

    default Operand not(Operand a) {
        return xor(a, Operand.of(-1));
    }

    Operand shiftLeft(Operand a, Operand count);

    /** Shifts zeros in. */
    Operand shiftRight(Operand a, Operand count);

    Operand shiftRightSigned(Operand a, Operand count);

    /** Extends the sign of the low {@code bits} bits, 1 to 64. */
    Operand signExtend(Operand a, int bits);

    /** Keeps the low {@code bits} bits, 1 to 64. */
    default Operand zeroExtend(Operand a, int bits) {
        return and(a, Operand.of(-1L >>> (Long.SIZE - bits)));
    }

    Operand reverseBytes(Operand a);

    Operand bitCount(Operand a);

    Operand leadingZeros(Operand a);

    Operand trailingZeros(Operand a);

    /** 1 if the comparison holds, else 0. */
    Operand compare(Comparison comparison, Operand a, Operand b);

    /** Sets {@code target} to {@code value} if the comparison holds. */
    void setIf(Comparison comparison, Operand a, Operand b, Register target, Operand value);

    void set(Register target, Operand value);

    /** A new temporary, which must be set on every path before it is read. */
    Register temporary();

    /** The value that {@code a} has now, safe from later writes. */
    Operand copy(Operand a);

    Label label();

    void bind(Label label);

    void branch(Label label);

    void branchIf(Comparison comparison, Operand a, Operand b, Label label);
}
