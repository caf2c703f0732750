package dev.tdb.alpha.internal.isa;

/** An instruction format: where its function code lies, and which fields it leaves unused. */
public enum Form {
    PAL(0, 0x03ff_ffff, 0),
    /** Ra, displacement(Rb). */
    MEMORY(0, 0, 0),
    FLOAT_MEMORY(0, 0, 0),
    /** The displacement field is the function. */
    MISCELLANEOUS(0, 0xffff, 0),
    JUMP(14, 3, 0),
    BRANCH(0, 0, 0),
    FLOAT_BRANCH(0, 0, 0),
    /** Ra, Rb or a literal, Rc. */
    OPERATE(5, 0x7f, 0),
    /** Rb or a literal, Rc. */
    UNARY(5, 0x7f, Unused.A),
    /** Ra, Rb, Rc, with no literal form. */
    REGISTER_OPERATE(5, 0xff, 0),
    REGISTER_UNARY(5, 0xff, Unused.A),
    /** Fa, Rc. */
    FLOAT_TO_INTEGER(5, 0xff, Unused.B),
    /** Ra, Fc. */
    INTEGER_TO_FLOAT(5, 0x7ff, Unused.B),
    /** Fa, Fb, Fc, with no qualifiers. */
    FLOAT_MOVE(5, 0x7ff, 0),
    FLOAT_MOVE_UNARY(5, 0x7ff, Unused.A),
    /** Fa, Fb, Fc; the upper five bits of the function are trap and rounding qualifiers. */
    FLOAT(5, 0x3f, 0),
    FLOAT_UNARY(5, 0x3f, Unused.A);

    /** An unused register field must name register 31. */
    private static final class Unused {
        static final int A = 31 << 21;
        static final int B = 31 << 16;
    }

    final int functionShift;
    final int functionMask;
    final int unused;

    Form(int functionShift, int functionMask, int unused) {
        this.functionShift = functionShift;
        this.functionMask = functionMask;
        this.unused = unused;
    }
}
