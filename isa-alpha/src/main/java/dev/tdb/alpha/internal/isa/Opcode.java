package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Form.BRANCH;
import static dev.tdb.alpha.internal.isa.Form.FLOAT;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_BRANCH;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_MEMORY;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_MOVE;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_MOVE_UNARY;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_TO_INTEGER;
import static dev.tdb.alpha.internal.isa.Form.FLOAT_UNARY;
import static dev.tdb.alpha.internal.isa.Form.INTEGER_TO_FLOAT;
import static dev.tdb.alpha.internal.isa.Form.JUMP;
import static dev.tdb.alpha.internal.isa.Form.MEMORY;
import static dev.tdb.alpha.internal.isa.Form.MISCELLANEOUS;
import static dev.tdb.alpha.internal.isa.Form.OPERATE;
import static dev.tdb.alpha.internal.isa.Form.PAL;
import static dev.tdb.alpha.internal.isa.Form.REGISTER_OPERATE;
import static dev.tdb.alpha.internal.isa.Form.REGISTER_UNARY;
import static dev.tdb.alpha.internal.isa.Form.UNARY;

import dev.tdb.sdt.internal.isa.BitPattern;
import dev.tdb.sdt.internal.isa.DecodeTable;

/** The decode table: each instruction's format, opcode and function code, as in the manual's opcode summary. */
public enum Opcode implements DecodeTable.Row {
    // Loads, stores and addresses.
    LDA(MEMORY, 0x08),
    LDAH(MEMORY, 0x09),
    LDBU(MEMORY, 0x0a),
    LDQ_U(MEMORY, 0x0b),
    LDWU(MEMORY, 0x0c),
    STW(MEMORY, 0x0d),
    STB(MEMORY, 0x0e),
    STQ_U(MEMORY, 0x0f),
    LDL(MEMORY, 0x28),
    LDQ(MEMORY, 0x29),
    LDL_L(MEMORY, 0x2a),
    LDQ_L(MEMORY, 0x2b),
    STL(MEMORY, 0x2c),
    STQ(MEMORY, 0x2d),
    STL_C(MEMORY, 0x2e),
    STQ_C(MEMORY, 0x2f),
    LDF(FLOAT_MEMORY, 0x20),
    LDG(FLOAT_MEMORY, 0x21),
    LDS(FLOAT_MEMORY, 0x22),
    LDT(FLOAT_MEMORY, 0x23),
    STF(FLOAT_MEMORY, 0x24),
    STG(FLOAT_MEMORY, 0x25),
    STS(FLOAT_MEMORY, 0x26),
    STT(FLOAT_MEMORY, 0x27),

    // Branches and jumps.
    BR(BRANCH, 0x30),
    BSR(BRANCH, 0x34),
    BLBC(BRANCH, 0x38),
    BEQ(BRANCH, 0x39),
    BLT(BRANCH, 0x3a),
    BLE(BRANCH, 0x3b),
    BLBS(BRANCH, 0x3c),
    BNE(BRANCH, 0x3d),
    BGE(BRANCH, 0x3e),
    BGT(BRANCH, 0x3f),
    FBEQ(FLOAT_BRANCH, 0x31),
    FBLT(FLOAT_BRANCH, 0x32),
    FBLE(FLOAT_BRANCH, 0x33),
    FBNE(FLOAT_BRANCH, 0x35),
    FBGE(FLOAT_BRANCH, 0x36),
    FBGT(FLOAT_BRANCH, 0x37),
    JMP(JUMP, 0x1a, 0x0),
    JSR(JUMP, 0x1a, 0x1),
    RET(JUMP, 0x1a, 0x2),
    JSR_COROUTINE(JUMP, 0x1a, 0x3),

    // Integer arithmetic.
    ADDL(OPERATE, 0x10, 0x00),
    S4ADDL(OPERATE, 0x10, 0x02),
    SUBL(OPERATE, 0x10, 0x09),
    S4SUBL(OPERATE, 0x10, 0x0b),
    CMPBGE(OPERATE, 0x10, 0x0f),
    S8ADDL(OPERATE, 0x10, 0x12),
    S8SUBL(OPERATE, 0x10, 0x1b),
    CMPULT(OPERATE, 0x10, 0x1d),
    ADDQ(OPERATE, 0x10, 0x20),
    S4ADDQ(OPERATE, 0x10, 0x22),
    SUBQ(OPERATE, 0x10, 0x29),
    S4SUBQ(OPERATE, 0x10, 0x2b),
    CMPEQ(OPERATE, 0x10, 0x2d),
    S8ADDQ(OPERATE, 0x10, 0x32),
    S8SUBQ(OPERATE, 0x10, 0x3b),
    CMPULE(OPERATE, 0x10, 0x3d),
    ADDL_V(OPERATE, 0x10, 0x40),
    SUBL_V(OPERATE, 0x10, 0x49),
    CMPLT(OPERATE, 0x10, 0x4d),
    ADDQ_V(OPERATE, 0x10, 0x60),
    SUBQ_V(OPERATE, 0x10, 0x69),
    CMPLE(OPERATE, 0x10, 0x6d),
    MULL(OPERATE, 0x13, 0x00),
    MULQ(OPERATE, 0x13, 0x20),
    UMULH(OPERATE, 0x13, 0x30),
    MULL_V(OPERATE, 0x13, 0x40),
    MULQ_V(OPERATE, 0x13, 0x60),

    // Logic and conditional moves.
    AND(OPERATE, 0x11, 0x00),
    BIC(OPERATE, 0x11, 0x08),
    CMOVLBS(OPERATE, 0x11, 0x14),
    CMOVLBC(OPERATE, 0x11, 0x16),
    BIS(OPERATE, 0x11, 0x20),
    CMOVEQ(OPERATE, 0x11, 0x24),
    CMOVNE(OPERATE, 0x11, 0x26),
    ORNOT(OPERATE, 0x11, 0x28),
    XOR(OPERATE, 0x11, 0x40),
    CMOVLT(OPERATE, 0x11, 0x44),
    CMOVGE(OPERATE, 0x11, 0x46),
    EQV(OPERATE, 0x11, 0x48),
    CMOVLE(OPERATE, 0x11, 0x64),
    CMOVGT(OPERATE, 0x11, 0x66),
    AMASK(UNARY, 0x11, 0x61),
    IMPLVER(UNARY, 0x11, 0x1ec, 0xff80),

    // Shifts and byte manipulation.
    MSKBL(OPERATE, 0x12, 0x02),
    EXTBL(OPERATE, 0x12, 0x06),
    INSBL(OPERATE, 0x12, 0x0b),
    MSKWL(OPERATE, 0x12, 0x12),
    EXTWL(OPERATE, 0x12, 0x16),
    INSWL(OPERATE, 0x12, 0x1b),
    MSKLL(OPERATE, 0x12, 0x22),
    EXTLL(OPERATE, 0x12, 0x26),
    INSLL(OPERATE, 0x12, 0x2b),
    ZAP(OPERATE, 0x12, 0x30),
    ZAPNOT(OPERATE, 0x12, 0x31),
    MSKQL(OPERATE, 0x12, 0x32),
    SRL(OPERATE, 0x12, 0x34),
    EXTQL(OPERATE, 0x12, 0x36),
    SLL(OPERATE, 0x12, 0x39),
    INSQL(OPERATE, 0x12, 0x3b),
    SRA(OPERATE, 0x12, 0x3c),
    MSKWH(OPERATE, 0x12, 0x52),
    INSWH(OPERATE, 0x12, 0x57),
    EXTWH(OPERATE, 0x12, 0x5a),
    MSKLH(OPERATE, 0x12, 0x62),
    INSLH(OPERATE, 0x12, 0x67),
    EXTLH(OPERATE, 0x12, 0x6a),
    MSKQH(OPERATE, 0x12, 0x72),
    INSQH(OPERATE, 0x12, 0x77),
    EXTQH(OPERATE, 0x12, 0x7a),

    // The BWX, CIX and MVI extensions.
    SEXTB(UNARY, 0x1c, 0x00),
    SEXTW(UNARY, 0x1c, 0x01),
    CTPOP(REGISTER_UNARY, 0x1c, 0x30),
    PERR(REGISTER_OPERATE, 0x1c, 0x31),
    CTLZ(REGISTER_UNARY, 0x1c, 0x32),
    CTTZ(REGISTER_UNARY, 0x1c, 0x33),
    UNPKBW(REGISTER_UNARY, 0x1c, 0x34),
    UNPKBL(REGISTER_UNARY, 0x1c, 0x35),
    PKWB(REGISTER_UNARY, 0x1c, 0x36),
    PKLB(REGISTER_UNARY, 0x1c, 0x37),
    MINSB8(OPERATE, 0x1c, 0x38),
    MINSW4(OPERATE, 0x1c, 0x39),
    MINUB8(OPERATE, 0x1c, 0x3a),
    MINUW4(OPERATE, 0x1c, 0x3b),
    MAXUB8(OPERATE, 0x1c, 0x3c),
    MAXUW4(OPERATE, 0x1c, 0x3d),
    MAXSB8(OPERATE, 0x1c, 0x3e),
    MAXSW4(OPERATE, 0x1c, 0x3f),

    // The FIX extension.
    FTOIT(FLOAT_TO_INTEGER, 0x1c, 0x70),
    FTOIS(FLOAT_TO_INTEGER, 0x1c, 0x78),
    ITOFS(INTEGER_TO_FLOAT, 0x14, 0x004),
    ITOFF(INTEGER_TO_FLOAT, 0x14, 0x014),
    ITOFT(INTEGER_TO_FLOAT, 0x14, 0x024),
    SQRTF(FLOAT_UNARY, 0x14, 0x0a),
    SQRTS(FLOAT_UNARY, 0x14, 0x0b),
    SQRTG(FLOAT_UNARY, 0x14, 0x2a),
    SQRTT(FLOAT_UNARY, 0x14, 0x2b),

    // VAX arithmetic.
    ADDF(FLOAT, 0x15, 0x00),
    SUBF(FLOAT, 0x15, 0x01),
    MULF(FLOAT, 0x15, 0x02),
    DIVF(FLOAT, 0x15, 0x03),
    ADDG(FLOAT, 0x15, 0x20),
    SUBG(FLOAT, 0x15, 0x21),
    MULG(FLOAT, 0x15, 0x22),
    DIVG(FLOAT, 0x15, 0x23),
    CMPGEQ(FLOAT, 0x15, 0x25),
    CMPGLT(FLOAT, 0x15, 0x26),
    CMPGLE(FLOAT, 0x15, 0x27),
    CVTDG(FLOAT_UNARY, 0x15, 0x1e),
    CVTGF(FLOAT_UNARY, 0x15, 0x2c),
    CVTGD(FLOAT_UNARY, 0x15, 0x2d),
    CVTGQ(FLOAT_UNARY, 0x15, 0x2f),
    CVTQF(FLOAT_UNARY, 0x15, 0x3c),
    CVTQG(FLOAT_UNARY, 0x15, 0x3e),

    // IEEE arithmetic. Two bits of the trap mode tell cvtst from cvtts.
    ADDS(FLOAT, 0x16, 0x00),
    SUBS(FLOAT, 0x16, 0x01),
    MULS(FLOAT, 0x16, 0x02),
    DIVS(FLOAT, 0x16, 0x03),
    ADDT(FLOAT, 0x16, 0x20),
    SUBT(FLOAT, 0x16, 0x21),
    MULT(FLOAT, 0x16, 0x22),
    DIVT(FLOAT, 0x16, 0x23),
    CMPTUN(FLOAT, 0x16, 0x24),
    CMPTEQ(FLOAT, 0x16, 0x25),
    CMPTLT(FLOAT, 0x16, 0x26),
    CMPTLE(FLOAT, 0x16, 0x27),
    CVTTS(FLOAT_UNARY, 0x16, 0x02c, 0x300),
    CVTTS_U(FLOAT_UNARY, 0x16, 0x12c, 0x100),
    CVTST(FLOAT_UNARY, 0x16, 0x22c, 0x300),
    CVTTQ(FLOAT_UNARY, 0x16, 0x2f),
    CVTQS(FLOAT_UNARY, 0x16, 0x3c),
    CVTQT(FLOAT_UNARY, 0x16, 0x3e),

    // Floating-point moves.
    CVTLQ(FLOAT_MOVE_UNARY, 0x17, 0x010),
    CPYS(FLOAT_MOVE, 0x17, 0x020),
    CPYSN(FLOAT_MOVE, 0x17, 0x021),
    CPYSE(FLOAT_MOVE, 0x17, 0x022),
    MT_FPCR(FLOAT_MOVE, 0x17, 0x024),
    MF_FPCR(FLOAT_MOVE, 0x17, 0x025),
    FCMOVEQ(FLOAT_MOVE, 0x17, 0x02a),
    FCMOVNE(FLOAT_MOVE, 0x17, 0x02b),
    FCMOVLT(FLOAT_MOVE, 0x17, 0x02c),
    FCMOVGE(FLOAT_MOVE, 0x17, 0x02d),
    FCMOVLE(FLOAT_MOVE, 0x17, 0x02e),
    FCMOVGT(FLOAT_MOVE, 0x17, 0x02f),
    CVTQL(FLOAT_UNARY, 0x17, 0x030, 0x2c0),

    // Barriers, hints and counters.
    TRAPB(MISCELLANEOUS, 0x18, 0x0000),
    EXCB(MISCELLANEOUS, 0x18, 0x0400),
    MB(MISCELLANEOUS, 0x18, 0x4000),
    WMB(MISCELLANEOUS, 0x18, 0x4400),
    FETCH(MISCELLANEOUS, 0x18, 0x8000),
    FETCH_M(MISCELLANEOUS, 0x18, 0xa000),
    RPCC(MISCELLANEOUS, 0x18, 0xc000),
    RC(MISCELLANEOUS, 0x18, 0xe000),
    ECB(MISCELLANEOUS, 0x18, 0xe800),
    RS(MISCELLANEOUS, 0x18, 0xf000),
    WH64(MISCELLANEOUS, 0x18, 0xf800),
    WH64EN(MISCELLANEOUS, 0x18, 0xfc00),

    // The PAL calls that user code may make.
    BPT(PAL, 0x00, 0x80),
    BUGCHK(PAL, 0x00, 0x81),
    CALLSYS(PAL, 0x00, 0x83),
    IMB(PAL, 0x00, 0x86),
    RDUNIQ(PAL, 0x00, 0x9e),
    WRUNIQ(PAL, 0x00, 0x9f),
    GENTRAP(PAL, 0x00, 0xaa),
    CLRFEN(PAL, 0x00, 0xae);

    private static final int OPCODE_SHIFT = 26;

    private final Form form;
    private final BitPattern pattern;

    Opcode(Form form, int opcode) {
        this(form, opcode, 0);
    }

    Opcode(Form form, int opcode, int function) {
        this(form, opcode, function, 0);
    }

    /** For an instruction that also fixes some bits above its function: qualifiers, or a literal. */
    Opcode(Form form, int opcode, int function, int alsoFixed) {
        this.form = form;
        pattern = new BitPattern(
                -1 << OPCODE_SHIFT | (form.functionMask | alsoFixed) << form.functionShift | form.unused,
                opcode << OPCODE_SHIFT | function << form.functionShift | form.unused);
    }

    public Form form() {
        return form;
    }

    @Override
    public BitPattern pattern() {
        return pattern;
    }

    /** For the default of a switch that this instruction should never reach. */
    IllegalStateException misplaced() {
        return new IllegalStateException("no semantics for " + this);
    }
}
