package dev.tdb.sparc.internal.decode;

/**
 * An argument of an instruction. Registers are named by their kind (R for integer; S, D and Q for single, double and
 * quad) and their field (1, 2, 3 and D for rs1, rs2, rs3 and rd).
 */
public enum Argument {
    R1(Kind.INTEGER, Fields.RS1),
    R2(Kind.INTEGER, Fields.RS2),
    RD(Kind.INTEGER, Fields.RD),
    S1(Kind.SINGLE, Fields.RS1),
    S2(Kind.SINGLE, Fields.RS2),
    S3(Kind.SINGLE, Fields.RS3),
    SD(Kind.SINGLE, Fields.RD),
    D1(Kind.DOUBLE, Fields.RS1),
    D2(Kind.DOUBLE, Fields.RS2),
    D3(Kind.DOUBLE, Fields.RS3),
    DD(Kind.DOUBLE, Fields.RD),
    Q1(Kind.QUAD, Fields.RS1),
    Q2(Kind.QUAD, Fields.RS2),
    QD(Kind.QUAD, Fields.RD),
    /** rs2 or a signed immediate of 13 bits; those below have fewer. */
    OP2(Kind.REGISTER_OR_IMMEDIATE, 0),
    OP11(Kind.REGISTER_OR_IMMEDIATE, 0),
    OP10(Kind.REGISTER_OR_IMMEDIATE, 0),
    OP5(Kind.REGISTER_OR_IMMEDIATE, 0),
    /** rs2 or a shift count. */
    COUNT(Kind.REGISTER_OR_IMMEDIATE, 0),
    IMM22,
    /** The rounding mode of SIAM. */
    MODE,
    /** The kind of a prefetch. */
    FUNCTION,
    DISP10,
    DISP16,
    DISP19,
    DISP22,
    DISP30,
    /** The condition codes that are tested. */
    CC,
    /** The condition codes that a comparison sets. */
    FCC,
    /** rs1 + op2. */
    SUM,
    /** rs1 + rs2 or a trap number. */
    TRAP,
    /** Memory at rs1 + op2. */
    ADDRESS,
    /** The same, in the address space that the instruction or %asi names. */
    ALTERNATE,
    /** Memory at rs1, in such an address space. */
    POINTER;

    /** What an argument holds. */
    public enum Kind {
        INTEGER,
        SINGLE,
        DOUBLE,
        QUAD,
        REGISTER_OR_IMMEDIATE,
        OTHER
    }

    private final Kind kind;
    private final int position;

    Argument() {
        this(Kind.OTHER, 0);
    }

    Argument(Kind kind, int position) {
        this.kind = kind;
        this.position = position;
    }

    public Kind kind() {
        return kind;
    }

    /** The number of the register. A double or a quad keeps bit 5 of its number in bit 0 of the field. */
    public int register(int word) {
        int field = Fields.unsigned(word, position, 5);
        return kind == Kind.DOUBLE || kind == Kind.QUAD ? (field & ~1) | (field & 1) << 5 : field;
    }

    /** The value of an immediate, or a displacement in bytes. */
    public long immediate(int word) {
        return switch (this) {
            case OP2 -> Fields.signed(word, 13);
            case OP11 -> Fields.signed(word, 11);
            case OP10 -> Fields.signed(word, 10);
            case OP5 -> Fields.signed(word, 5);
            case COUNT -> Fields.unsigned(word, 0, Fields.isSet(word, 12) ? 6 : 5);
            case IMM22 -> (long) Fields.unsigned(word, 0, 22) << 10;
            case MODE -> Fields.unsigned(word, 0, 3);
            case FUNCTION -> Fields.unsigned(word, Fields.RD, 5);
            case FCC -> Fields.unsigned(word, Fields.RD, 2);
            case TRAP -> Fields.unsigned(word, 0, 7);
            case DISP10 -> 4L * Fields.signed(Fields.unsigned(word, 19, 2) << 8 | Fields.unsigned(word, 5, 8), 10);
            case DISP16 -> 4L * Fields.signed(Fields.unsigned(word, 20, 2) << 14 | Fields.unsigned(word, 0, 14), 16);
            case DISP19 -> 4L * Fields.signed(word, 19);
            case DISP22 -> 4L * Fields.signed(word, 22);
            case DISP30 -> 4L * Fields.signed(word, 30);
            default -> throw new IllegalStateException(this + " has no immediate");
        };
    }
}
