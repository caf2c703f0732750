package dev.tdb.sparc.internal.decode;

import static dev.tdb.sparc.internal.decode.Argument.ADDRESS;
import static dev.tdb.sparc.internal.decode.Argument.ALTERNATE;
import static dev.tdb.sparc.internal.decode.Argument.CC;
import static dev.tdb.sparc.internal.decode.Argument.COUNT;
import static dev.tdb.sparc.internal.decode.Argument.D1;
import static dev.tdb.sparc.internal.decode.Argument.D2;
import static dev.tdb.sparc.internal.decode.Argument.D3;
import static dev.tdb.sparc.internal.decode.Argument.DD;
import static dev.tdb.sparc.internal.decode.Argument.DISP10;
import static dev.tdb.sparc.internal.decode.Argument.DISP16;
import static dev.tdb.sparc.internal.decode.Argument.DISP19;
import static dev.tdb.sparc.internal.decode.Argument.DISP22;
import static dev.tdb.sparc.internal.decode.Argument.DISP30;
import static dev.tdb.sparc.internal.decode.Argument.FCC;
import static dev.tdb.sparc.internal.decode.Argument.FUNCTION;
import static dev.tdb.sparc.internal.decode.Argument.IMM22;
import static dev.tdb.sparc.internal.decode.Argument.MODE;
import static dev.tdb.sparc.internal.decode.Argument.OP10;
import static dev.tdb.sparc.internal.decode.Argument.OP11;
import static dev.tdb.sparc.internal.decode.Argument.OP2;
import static dev.tdb.sparc.internal.decode.Argument.OP5;
import static dev.tdb.sparc.internal.decode.Argument.POINTER;
import static dev.tdb.sparc.internal.decode.Argument.Q1;
import static dev.tdb.sparc.internal.decode.Argument.Q2;
import static dev.tdb.sparc.internal.decode.Argument.QD;
import static dev.tdb.sparc.internal.decode.Argument.R1;
import static dev.tdb.sparc.internal.decode.Argument.R2;
import static dev.tdb.sparc.internal.decode.Argument.RD;
import static dev.tdb.sparc.internal.decode.Argument.S1;
import static dev.tdb.sparc.internal.decode.Argument.S2;
import static dev.tdb.sparc.internal.decode.Argument.S3;
import static dev.tdb.sparc.internal.decode.Argument.SD;
import static dev.tdb.sparc.internal.decode.Argument.SUM;
import static dev.tdb.sparc.internal.decode.Argument.TRAP;
import static dev.tdb.sparc.internal.decode.Unit.CONTROL;
import static dev.tdb.sparc.internal.decode.Unit.FLOAT;
import static dev.tdb.sparc.internal.decode.Unit.INTEGER;
import static dev.tdb.sparc.internal.decode.Unit.MEMORY;
import static dev.tdb.sparc.internal.decode.Unit.MOVE;
import static dev.tdb.sparc.internal.decode.Unit.STATE;
import static dev.tdb.sparc.internal.decode.Unit.VIS;
import static dev.tdb.sparc.internal.decode.Unit.WINDOW;

import dev.tdb.sdt.internal.isa.BitPattern;
import dev.tdb.sdt.internal.isa.DecodeTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The decode table: each instruction's bits, the unit that gives its meaning, and its arguments in assembler order.
 *
 * <p>In a pattern, a, b and d are rs1, rs2 (or an immediate, if i is set) and rd; c is a condition or rs3; x selects
 * the condition codes; t is a displacement; n annuls; p predicts; a dash is ignored.
 */
@SuppressWarnings("ImmutableEnumChecker") // The list of arguments cannot be changed.
public enum Opcode implements DecodeTable.Row {
    // Control transfers
    CALL("01 tttttttttttttttttttttttttttttt", CONTROL, DISP30),
    BPCC("00 n cccc 001 x0 p ttttttttttttttttttt", CONTROL, CC, DISP19),
    BICC("00 n cccc 010 tttttttttttttttttttttt", CONTROL, DISP22),
    BPR("00 n 0ccc 011 tt p aaaaa tttttttttttttt", CONTROL, R1, DISP16),
    CWBCOND("00 c 1ccc 011 0 tt aaaaa i tttttttt bbbbb", CONTROL, R1, OP5, DISP10),
    CXBCOND("00 c 1ccc 011 1 tt aaaaa i tttttttt bbbbb", CONTROL, R1, OP5, DISP10),
    FBPFCC("00 n cccc 101 xx p ttttttttttttttttttt", CONTROL, CC, DISP19),
    FBFCC("00 n cccc 110 tttttttttttttttttttttt", CONTROL, DISP22),
    JMPL("10 ddddd 111000 aaaaa i bbbbbbbbbbbbb", CONTROL, SUM, RD),
    RETURN("10 ----- 111001 aaaaa i bbbbbbbbbbbbb", CONTROL, SUM),
    TCC("10 -cccc 111010 aaaaa i x0 ---bbbbbbbb", CONTROL, CC, TRAP),

    // Register windows
    SAVE("10 ddddd 111100 aaaaa i bbbbbbbbbbbbb", WINDOW, R1, OP2, RD),
    RESTORE("10 ddddd 111101 aaaaa i bbbbbbbbbbbbb", WINDOW, R1, OP2, RD),
    FLUSHW("10 00000 101011 00000 0 0000000000000", WINDOW),

    // Integer arithmetic
    SETHI("00 ddddd 100 bbbbbbbbbbbbbbbbbbbbbb", INTEGER, IMM22, RD),
    ADD("10 ddddd 000000 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    AND("10 ddddd 000001 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    OR("10 ddddd 000010 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    XOR("10 ddddd 000011 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SUB("10 ddddd 000100 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ANDN("10 ddddd 000101 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ORN("10 ddddd 000110 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    XNOR("10 ddddd 000111 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ADDC("10 ddddd 001000 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    MULX("10 ddddd 001001 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    UMUL("10 ddddd 001010 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SMUL("10 ddddd 001011 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SUBC("10 ddddd 001100 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    UDIVX("10 ddddd 001101 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    UDIV("10 ddddd 001110 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SDIV("10 ddddd 001111 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ADDCC("10 ddddd 010000 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ANDCC("10 ddddd 010001 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ORCC("10 ddddd 010010 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    XORCC("10 ddddd 010011 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SUBCC("10 ddddd 010100 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ANDNCC("10 ddddd 010101 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ORNCC("10 ddddd 010110 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    XNORCC("10 ddddd 010111 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    ADDCCC("10 ddddd 011000 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    UMULCC("10 ddddd 011010 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SMULCC("10 ddddd 011011 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SUBCCC("10 ddddd 011100 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    UDIVCC("10 ddddd 011110 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SDIVCC("10 ddddd 011111 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    TADDCC("10 ddddd 100000 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    TSUBCC("10 ddddd 100001 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    TADDCCTV("10 ddddd 100010 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    TSUBCCTV("10 ddddd 100011 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    MULSCC("10 ddddd 100100 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    SLL("10 ddddd 100101 aaaaa i 0 -------bbbbb", INTEGER, R1, COUNT, RD),
    SLLX("10 ddddd 100101 aaaaa i 1 ------bbbbbb", INTEGER, R1, COUNT, RD),
    SRL("10 ddddd 100110 aaaaa i 0 -------bbbbb", INTEGER, R1, COUNT, RD),
    SRLX("10 ddddd 100110 aaaaa i 1 ------bbbbbb", INTEGER, R1, COUNT, RD),
    SRA("10 ddddd 100111 aaaaa i 0 -------bbbbb", INTEGER, R1, COUNT, RD),
    SRAX("10 ddddd 100111 aaaaa i 1 ------bbbbbb", INTEGER, R1, COUNT, RD),
    SDIVX("10 ddddd 101101 aaaaa i bbbbbbbbbbbbb", INTEGER, R1, OP2, RD),
    POPC("10 ddddd 101110 00000 i bbbbbbbbbbbbb", INTEGER, OP2, RD),
    ADDXC("10 ddddd 110110 aaaaa 000010001 bbbbb", INTEGER, R1, R2, RD),
    ADDXCCC("10 ddddd 110110 aaaaa 000010011 bbbbb", INTEGER, R1, R2, RD),
    UMULXHI("10 ddddd 110110 aaaaa 000010110 bbbbb", INTEGER, R1, R2, RD),
    SUBXC("10 ddddd 110110 aaaaa 001000001 bbbbb", INTEGER, R1, R2, RD),
    SUBXCCC("10 ddddd 110110 aaaaa 001000011 bbbbb", INTEGER, R1, R2, RD),
    XMULX("10 ddddd 110110 aaaaa 100010101 bbbbb", INTEGER, R1, R2, RD),
    XMULXHI("10 ddddd 110110 aaaaa 100010110 bbbbb", INTEGER, R1, R2, RD),
    LZCNT("10 ddddd 110110 00000 000010111 bbbbb", INTEGER, R2, RD),

    // Moves
    MOVCC("10 ddddd 101100 1cccc i x0 bbbbbbbbbbb", MOVE, CC, OP11, RD),
    MOVFCC("10 ddddd 101100 0cccc i xx bbbbbbbbbbb", MOVE, CC, OP11, RD),
    MOVR("10 ddddd 101111 aaaaa i ccc bbbbbbbbbb", MOVE, R1, OP10, RD),
    FMOVSCC("10 ddddd 110101 0cccc xxx 000001 bbbbb", MOVE, CC, S2, SD),
    FMOVRS("10 ddddd 110101 aaaaa 0ccc 00101 bbbbb", MOVE, R1, S2, SD),
    FMOVDCC("10 ddddd 110101 0cccc xxx 000010 bbbbb", MOVE, CC, D2, DD),
    FMOVRD("10 ddddd 110101 aaaaa 0ccc 00110 bbbbb", MOVE, R1, D2, DD),
    FMOVQCC("10 ddd0d 110101 0cccc xxx 000011 bbb0b", MOVE, CC, Q2, QD),
    FMOVRQ("10 ddd0d 110101 aaaaa 0ccc 00111 bbb0b", MOVE, R1, Q2, QD),
    FMOVS("10 ddddd 110100 00000 000000001 bbbbb", MOVE, S2, SD),
    FMOVD("10 ddddd 110100 00000 000000010 bbbbb", MOVE, D2, DD),
    FMOVQ("10 ddd0d 110100 00000 000000011 bbb0b", MOVE, Q2, QD),
    FNEGS("10 ddddd 110100 00000 000000101 bbbbb", MOVE, S2, SD),
    FNEGD("10 ddddd 110100 00000 000000110 bbbbb", MOVE, D2, DD),
    FNEGQ("10 ddd0d 110100 00000 000000111 bbb0b", MOVE, Q2, QD),
    FABSS("10 ddddd 110100 00000 000001001 bbbbb", MOVE, S2, SD),
    FABSD("10 ddddd 110100 00000 000001010 bbbbb", MOVE, D2, DD),
    FABSQ("10 ddd0d 110100 00000 000001011 bbb0b", MOVE, Q2, QD),
    MOVDTOX("10 ddddd 110110 00000 100010000 bbbbb", MOVE, D2, RD),
    MOVSTOUW("10 ddddd 110110 00000 100010001 bbbbb", MOVE, S2, RD),
    MOVSTOSW("10 ddddd 110110 00000 100010011 bbbbb", MOVE, S2, RD),
    MOVXTOD("10 ddddd 110110 00000 100011000 bbbbb", MOVE, R2, DD),
    MOVWTOS("10 ddddd 110110 00000 100011001 bbbbb", MOVE, R2, SD),

    // State registers, barriers and hints
    RDY("10 ddddd 101000 00000 0 0000000000000", STATE, RD),
    RDCCR("10 ddddd 101000 00010 0 0000000000000", STATE, RD),
    RDASI("10 ddddd 101000 00011 0 0000000000000", STATE, RD),
    RDTICK("10 ddddd 101000 00100 0 0000000000000", STATE, RD),
    RDPC("10 ddddd 101000 00101 0 0000000000000", STATE, RD),
    RDFPRS("10 ddddd 101000 00110 0 0000000000000", STATE, RD),
    RDGSR("10 ddddd 101000 10011 0 0000000000000", STATE, RD),
    RDSTICK("10 ddddd 101000 11000 0 0000000000000", STATE, RD),
    WRY("10 00000 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    WRCCR("10 00010 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    WRASI("10 00011 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    WRFPRS("10 00110 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    WRGSR("10 10011 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    SIAM("10 00000 110110 00000 010000001 00bbb", STATE, MODE),
    STBAR("10 00000 101000 01111 0 0000000000000", STATE),
    MEMBAR("10 00000 101000 01111 1 000000bbbbbbb", STATE, OP2),
    WRPAUSE("10 11011 110000 aaaaa i bbbbbbbbbbbbb", STATE, R1, OP2),
    FLUSH("10 ----- 111011 aaaaa i bbbbbbbbbbbbb", STATE, SUM),
    PREFETCH("11 fffff 101101 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS, FUNCTION),
    PREFETCHA("11 fffff 111101 aaaaa i bbbbbbbbbbbbb", STATE, ALTERNATE, FUNCTION),
    RDPR("10 ----- 101010 ----- - -------------", STATE),
    SAVED("10 ----- 110001 ----- - -------------", STATE),
    WRPR("10 ----- 110010 ----- - -------------", STATE),
    DONE("10 ----- 111110 ----- - -------------", STATE),

    // Loads and stores
    LDUW("11 ddddd 000000 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDUB("11 ddddd 000001 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDUH("11 ddddd 000010 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDD("11 dddd0 000011 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    STW("11 ddddd 000100 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ADDRESS),
    STB("11 ddddd 000101 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ADDRESS),
    STH("11 ddddd 000110 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ADDRESS),
    STD("11 dddd0 000111 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ADDRESS),
    LDSW("11 ddddd 001000 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDSB("11 ddddd 001001 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDSH("11 ddddd 001010 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDX("11 ddddd 001011 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDSTUB("11 ddddd 001101 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    STX("11 ddddd 001110 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ADDRESS),
    SWAP("11 ddddd 001111 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, RD),
    LDF("11 ddddd 100000 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, SD),
    LDQF("11 ddd0d 100010 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, QD),
    LDDF("11 ddddd 100011 aaaaa i bbbbbbbbbbbbb", MEMORY, ADDRESS, DD),
    STF("11 ddddd 100100 aaaaa i bbbbbbbbbbbbb", MEMORY, SD, ADDRESS),
    STQF("11 ddd0d 100110 aaaaa i bbbbbbbbbbbbb", MEMORY, QD, ADDRESS),
    STDF("11 ddddd 100111 aaaaa i bbbbbbbbbbbbb", MEMORY, DD, ADDRESS),
    LDUWA("11 ddddd 010000 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDUBA("11 ddddd 010001 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDUHA("11 ddddd 010010 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDDA("11 dddd0 010011 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    STWA("11 ddddd 010100 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ALTERNATE),
    STBA("11 ddddd 010101 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ALTERNATE),
    STHA("11 ddddd 010110 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ALTERNATE),
    STDA("11 dddd0 010111 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ALTERNATE),
    LDSWA("11 ddddd 011000 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDSBA("11 ddddd 011001 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDSHA("11 ddddd 011010 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDXA("11 ddddd 011011 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDSTUBA("11 ddddd 011101 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    STXA("11 ddddd 011110 aaaaa i bbbbbbbbbbbbb", MEMORY, RD, ALTERNATE),
    SWAPA("11 ddddd 011111 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, RD),
    LDFA("11 ddddd 110000 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, SD),
    LDQFA("11 ddd0d 110010 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, QD),
    LDDFA("11 ddddd 110011 aaaaa i bbbbbbbbbbbbb", MEMORY, ALTERNATE, DD),
    STFA("11 ddddd 110100 aaaaa i bbbbbbbbbbbbb", MEMORY, SD, ALTERNATE),
    STQFA("11 ddd0d 110110 aaaaa i bbbbbbbbbbbbb", MEMORY, QD, ALTERNATE),
    STDFA("11 ddddd 110111 aaaaa i bbbbbbbbbbbbb", MEMORY, DD, ALTERNATE),
    CASA("11 ddddd 111100 aaaaa i bbbbbbbbbbbbb", MEMORY, POINTER, R2, RD),
    CASXA("11 ddddd 111110 aaaaa i bbbbbbbbbbbbb", MEMORY, POINTER, R2, RD),
    LDFSR("11 00000 100001 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS),
    LDXFSR("11 00001 100001 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS),
    LDXEFSR("11 00011 100001 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS),
    STFSR("11 00000 100101 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS),
    STXFSR("11 00001 100101 aaaaa i bbbbbbbbbbbbb", STATE, ADDRESS),

    // Floating point
    FSQRTS("10 ddddd 110100 00000 000101001 bbbbb", FLOAT, S2, SD),
    FSQRTD("10 ddddd 110100 00000 000101010 bbbbb", FLOAT, D2, DD),
    FSQRTQ("10 ddd0d 110100 00000 000101011 bbb0b", FLOAT, Q2, QD),
    FADDS("10 ddddd 110100 aaaaa 001000001 bbbbb", FLOAT, S1, S2, SD),
    FADDD("10 ddddd 110100 aaaaa 001000010 bbbbb", FLOAT, D1, D2, DD),
    FADDQ("10 ddd0d 110100 aaa0a 001000011 bbb0b", FLOAT, Q1, Q2, QD),
    FSUBS("10 ddddd 110100 aaaaa 001000101 bbbbb", FLOAT, S1, S2, SD),
    FSUBD("10 ddddd 110100 aaaaa 001000110 bbbbb", FLOAT, D1, D2, DD),
    FSUBQ("10 ddd0d 110100 aaa0a 001000111 bbb0b", FLOAT, Q1, Q2, QD),
    FMULS("10 ddddd 110100 aaaaa 001001001 bbbbb", FLOAT, S1, S2, SD),
    FMULD("10 ddddd 110100 aaaaa 001001010 bbbbb", FLOAT, D1, D2, DD),
    FMULQ("10 ddd0d 110100 aaa0a 001001011 bbb0b", FLOAT, Q1, Q2, QD),
    FDIVS("10 ddddd 110100 aaaaa 001001101 bbbbb", FLOAT, S1, S2, SD),
    FDIVD("10 ddddd 110100 aaaaa 001001110 bbbbb", FLOAT, D1, D2, DD),
    FDIVQ("10 ddd0d 110100 aaa0a 001001111 bbb0b", FLOAT, Q1, Q2, QD),
    FNADDS("10 ddddd 110100 aaaaa 001010001 bbbbb", FLOAT, S1, S2, SD),
    FNADDD("10 ddddd 110100 aaaaa 001010010 bbbbb", FLOAT, D1, D2, DD),
    FNMULS("10 ddddd 110100 aaaaa 001011001 bbbbb", FLOAT, S1, S2, SD),
    FNMULD("10 ddddd 110100 aaaaa 001011010 bbbbb", FLOAT, D1, D2, DD),
    FHADDS("10 ddddd 110100 aaaaa 001100001 bbbbb", FLOAT, S1, S2, SD),
    FHADDD("10 ddddd 110100 aaaaa 001100010 bbbbb", FLOAT, D1, D2, DD),
    FHSUBS("10 ddddd 110100 aaaaa 001100101 bbbbb", FLOAT, S1, S2, SD),
    FHSUBD("10 ddddd 110100 aaaaa 001100110 bbbbb", FLOAT, D1, D2, DD),
    FNHADDS("10 ddddd 110100 aaaaa 001110001 bbbbb", FLOAT, S1, S2, SD),
    FNHADDD("10 ddddd 110100 aaaaa 001110010 bbbbb", FLOAT, D1, D2, DD),
    FSMULD("10 ddddd 110100 aaaaa 001101001 bbbbb", FLOAT, S1, S2, DD),
    FDMULQ("10 ddd0d 110100 aaaaa 001101110 bbbbb", FLOAT, D1, D2, QD),
    FNSMULD("10 ddddd 110100 aaaaa 001111001 bbbbb", FLOAT, S1, S2, DD),
    FSTOX("10 ddddd 110100 00000 010000001 bbbbb", FLOAT, S2, DD),
    FDTOX("10 ddddd 110100 00000 010000010 bbbbb", FLOAT, D2, DD),
    FQTOX("10 ddddd 110100 00000 010000011 bbb0b", FLOAT, Q2, DD),
    FXTOS("10 ddddd 110100 00000 010000100 bbbbb", FLOAT, D2, SD),
    FXTOD("10 ddddd 110100 00000 010001000 bbbbb", FLOAT, D2, DD),
    FXTOQ("10 ddd0d 110100 00000 010001100 bbbbb", FLOAT, D2, QD),
    FITOS("10 ddddd 110100 00000 011000100 bbbbb", FLOAT, S2, SD),
    FDTOS("10 ddddd 110100 00000 011000110 bbbbb", FLOAT, D2, SD),
    FQTOS("10 ddddd 110100 00000 011000111 bbb0b", FLOAT, Q2, SD),
    FITOD("10 ddddd 110100 00000 011001000 bbbbb", FLOAT, S2, DD),
    FSTOD("10 ddddd 110100 00000 011001001 bbbbb", FLOAT, S2, DD),
    FQTOD("10 ddddd 110100 00000 011001011 bbb0b", FLOAT, Q2, DD),
    FITOQ("10 ddd0d 110100 00000 011001100 bbbbb", FLOAT, S2, QD),
    FSTOQ("10 ddd0d 110100 00000 011001101 bbbbb", FLOAT, S2, QD),
    FDTOQ("10 ddd0d 110100 00000 011001110 bbbbb", FLOAT, D2, QD),
    FSTOI("10 ddddd 110100 00000 011010001 bbbbb", FLOAT, S2, SD),
    FDTOI("10 ddddd 110100 00000 011010010 bbbbb", FLOAT, D2, SD),
    FQTOI("10 ddddd 110100 00000 011010011 bbb0b", FLOAT, Q2, SD),
    FCMPS("10 000xx 110101 aaaaa 001010001 bbbbb", FLOAT, FCC, S1, S2),
    FCMPD("10 000xx 110101 aaaaa 001010010 bbbbb", FLOAT, FCC, D1, D2),
    FCMPQ("10 000xx 110101 aaa0a 001010011 bbb0b", FLOAT, FCC, Q1, Q2),
    FCMPES("10 000xx 110101 aaaaa 001010101 bbbbb", FLOAT, FCC, S1, S2),
    FCMPED("10 000xx 110101 aaaaa 001010110 bbbbb", FLOAT, FCC, D1, D2),
    FCMPEQ("10 000xx 110101 aaa0a 001010111 bbb0b", FLOAT, FCC, Q1, Q2),
    FLCMPS("10 000xx 110110 aaaaa 101010001 bbbbb", FLOAT, FCC, S1, S2),
    FLCMPD("10 000xx 110110 aaaaa 101010010 bbbbb", FLOAT, FCC, D1, D2),
    FMADDS("10 ddddd 110111 aaaaa ccccc 00 01 bbbbb", FLOAT, S1, S2, S3, SD),
    FMADDD("10 ddddd 110111 aaaaa ccccc 00 10 bbbbb", FLOAT, D1, D2, D3, DD),
    FMSUBS("10 ddddd 110111 aaaaa ccccc 01 01 bbbbb", FLOAT, S1, S2, S3, SD),
    FMSUBD("10 ddddd 110111 aaaaa ccccc 01 10 bbbbb", FLOAT, D1, D2, D3, DD),
    FNMSUBS("10 ddddd 110111 aaaaa ccccc 10 01 bbbbb", FLOAT, S1, S2, S3, SD),
    FNMSUBD("10 ddddd 110111 aaaaa ccccc 10 10 bbbbb", FLOAT, D1, D2, D3, DD),
    FNMADDS("10 ddddd 110111 aaaaa ccccc 11 01 bbbbb", FLOAT, S1, S2, S3, SD),
    FNMADDD("10 ddddd 110111 aaaaa ccccc 11 10 bbbbb", FLOAT, D1, D2, D3, DD),

    // VIS
    EDGE8CC("10 ddddd 110110 aaaaa 000000000 bbbbb", VIS, R1, R2, RD),
    EDGE8N("10 ddddd 110110 aaaaa 000000001 bbbbb", VIS, R1, R2, RD),
    EDGE8LCC("10 ddddd 110110 aaaaa 000000010 bbbbb", VIS, R1, R2, RD),
    EDGE8LN("10 ddddd 110110 aaaaa 000000011 bbbbb", VIS, R1, R2, RD),
    EDGE16CC("10 ddddd 110110 aaaaa 000000100 bbbbb", VIS, R1, R2, RD),
    EDGE16N("10 ddddd 110110 aaaaa 000000101 bbbbb", VIS, R1, R2, RD),
    EDGE16LCC("10 ddddd 110110 aaaaa 000000110 bbbbb", VIS, R1, R2, RD),
    EDGE16LN("10 ddddd 110110 aaaaa 000000111 bbbbb", VIS, R1, R2, RD),
    EDGE32CC("10 ddddd 110110 aaaaa 000001000 bbbbb", VIS, R1, R2, RD),
    EDGE32N("10 ddddd 110110 aaaaa 000001001 bbbbb", VIS, R1, R2, RD),
    EDGE32LCC("10 ddddd 110110 aaaaa 000001010 bbbbb", VIS, R1, R2, RD),
    EDGE32LN("10 ddddd 110110 aaaaa 000001011 bbbbb", VIS, R1, R2, RD),
    ARRAY8("10 ddddd 110110 aaaaa 000010000 bbbbb", VIS, R1, R2, RD),
    ARRAY16("10 ddddd 110110 aaaaa 000010010 bbbbb", VIS, R1, R2, RD),
    ARRAY32("10 ddddd 110110 aaaaa 000010100 bbbbb", VIS, R1, R2, RD),
    ALIGNADDR("10 ddddd 110110 aaaaa 000011000 bbbbb", VIS, R1, R2, RD),
    BMASK("10 ddddd 110110 aaaaa 000011001 bbbbb", VIS, R1, R2, RD),
    ALIGNADDRL("10 ddddd 110110 aaaaa 000011010 bbbbb", VIS, R1, R2, RD),
    CMASK8("10 00000 110110 00000 000011011 bbbbb", VIS, R2),
    CMASK16("10 00000 110110 00000 000011101 bbbbb", VIS, R2),
    CMASK32("10 00000 110110 00000 000011111 bbbbb", VIS, R2),
    FPCMPLE16("10 ddddd 110110 aaaaa 000100000 bbbbb", VIS, D1, D2, RD),
    FSLL16("10 ddddd 110110 aaaaa 000100001 bbbbb", VIS, D1, D2, DD),
    FPCMPNE16("10 ddddd 110110 aaaaa 000100010 bbbbb", VIS, D1, D2, RD),
    FSRL16("10 ddddd 110110 aaaaa 000100011 bbbbb", VIS, D1, D2, DD),
    FPCMPLE32("10 ddddd 110110 aaaaa 000100100 bbbbb", VIS, D1, D2, RD),
    FSLL32("10 ddddd 110110 aaaaa 000100101 bbbbb", VIS, D1, D2, DD),
    FPCMPNE32("10 ddddd 110110 aaaaa 000100110 bbbbb", VIS, D1, D2, RD),
    FSRL32("10 ddddd 110110 aaaaa 000100111 bbbbb", VIS, D1, D2, DD),
    FPCMPGT16("10 ddddd 110110 aaaaa 000101000 bbbbb", VIS, D1, D2, RD),
    FSLAS16("10 ddddd 110110 aaaaa 000101001 bbbbb", VIS, D1, D2, DD),
    FPCMPEQ16("10 ddddd 110110 aaaaa 000101010 bbbbb", VIS, D1, D2, RD),
    FSRA16("10 ddddd 110110 aaaaa 000101011 bbbbb", VIS, D1, D2, DD),
    FPCMPGT32("10 ddddd 110110 aaaaa 000101100 bbbbb", VIS, D1, D2, RD),
    FSLAS32("10 ddddd 110110 aaaaa 000101101 bbbbb", VIS, D1, D2, DD),
    FPCMPEQ32("10 ddddd 110110 aaaaa 000101110 bbbbb", VIS, D1, D2, RD),
    FSRA32("10 ddddd 110110 aaaaa 000101111 bbbbb", VIS, D1, D2, DD),
    FMUL8X16("10 ddddd 110110 aaaaa 000110001 bbbbb", VIS, S1, D2, DD),
    FMUL8X16AU("10 ddddd 110110 aaaaa 000110011 bbbbb", VIS, S1, S2, DD),
    FMUL8X16AL("10 ddddd 110110 aaaaa 000110101 bbbbb", VIS, S1, S2, DD),
    FMUL8SUX16("10 ddddd 110110 aaaaa 000110110 bbbbb", VIS, D1, D2, DD),
    FMUL8ULX16("10 ddddd 110110 aaaaa 000110111 bbbbb", VIS, D1, D2, DD),
    FMULD8SUX16("10 ddddd 110110 aaaaa 000111000 bbbbb", VIS, S1, S2, DD),
    FMULD8ULX16("10 ddddd 110110 aaaaa 000111001 bbbbb", VIS, S1, S2, DD),
    FPACK32("10 ddddd 110110 aaaaa 000111010 bbbbb", VIS, D1, D2, DD),
    FPACK16("10 ddddd 110110 00000 000111011 bbbbb", VIS, D2, SD),
    FPACKFIX("10 ddddd 110110 00000 000111101 bbbbb", VIS, D2, SD),
    PDIST("10 ddddd 110110 aaaaa 000111110 bbbbb", VIS, D1, D2, DD),
    PDISTN("10 ddddd 110110 aaaaa 000111111 bbbbb", VIS, D1, D2, RD),
    FMEAN16("10 ddddd 110110 aaaaa 001000000 bbbbb", VIS, D1, D2, DD),
    FPADD64("10 ddddd 110110 aaaaa 001000010 bbbbb", VIS, D1, D2, DD),
    FCHKSM16("10 ddddd 110110 aaaaa 001000100 bbbbb", VIS, D1, D2, DD),
    FPSUB64("10 ddddd 110110 aaaaa 001000110 bbbbb", VIS, D1, D2, DD),
    FALIGNDATA("10 ddddd 110110 aaaaa 001001000 bbbbb", VIS, D1, D2, DD),
    FPMERGE("10 ddddd 110110 aaaaa 001001011 bbbbb", VIS, S1, S2, DD),
    BSHUFFLE("10 ddddd 110110 aaaaa 001001100 bbbbb", VIS, D1, D2, DD),
    FEXPAND("10 ddddd 110110 00000 001001101 bbbbb", VIS, S2, DD),
    FPADD16("10 ddddd 110110 aaaaa 001010000 bbbbb", VIS, D1, D2, DD),
    FPADD16S("10 ddddd 110110 aaaaa 001010001 bbbbb", VIS, S1, S2, SD),
    FPADD32("10 ddddd 110110 aaaaa 001010010 bbbbb", VIS, D1, D2, DD),
    FPADD32S("10 ddddd 110110 aaaaa 001010011 bbbbb", VIS, S1, S2, SD),
    FPSUB16("10 ddddd 110110 aaaaa 001010100 bbbbb", VIS, D1, D2, DD),
    FPSUB16S("10 ddddd 110110 aaaaa 001010101 bbbbb", VIS, S1, S2, SD),
    FPSUB32("10 ddddd 110110 aaaaa 001010110 bbbbb", VIS, D1, D2, DD),
    FPSUB32S("10 ddddd 110110 aaaaa 001010111 bbbbb", VIS, S1, S2, SD),
    FPADDS16("10 ddddd 110110 aaaaa 001011000 bbbbb", VIS, D1, D2, DD),
    FPADDS16S("10 ddddd 110110 aaaaa 001011001 bbbbb", VIS, S1, S2, SD),
    FPADDS32("10 ddddd 110110 aaaaa 001011010 bbbbb", VIS, D1, D2, DD),
    FPADDS32S("10 ddddd 110110 aaaaa 001011011 bbbbb", VIS, S1, S2, SD),
    FPSUBS16("10 ddddd 110110 aaaaa 001011100 bbbbb", VIS, D1, D2, DD),
    FPSUBS16S("10 ddddd 110110 aaaaa 001011101 bbbbb", VIS, S1, S2, SD),
    FPSUBS32("10 ddddd 110110 aaaaa 001011110 bbbbb", VIS, D1, D2, DD),
    FPSUBS32S("10 ddddd 110110 aaaaa 001011111 bbbbb", VIS, S1, S2, SD),
    FZEROD("10 ddddd 110110 00000 001100000 00000", VIS, DD),
    FZEROS("10 ddddd 110110 00000 001100001 00000", VIS, SD),
    FNORD("10 ddddd 110110 aaaaa 001100010 bbbbb", VIS, D1, D2, DD),
    FNORS("10 ddddd 110110 aaaaa 001100011 bbbbb", VIS, S1, S2, SD),
    FANDNOT2D("10 ddddd 110110 aaaaa 001100100 bbbbb", VIS, D1, D2, DD),
    FANDNOT2S("10 ddddd 110110 aaaaa 001100101 bbbbb", VIS, S1, S2, SD),
    FNOT2D("10 ddddd 110110 00000 001100110 bbbbb", VIS, D2, DD),
    FNOT2S("10 ddddd 110110 00000 001100111 bbbbb", VIS, S2, SD),
    FANDNOT1D("10 ddddd 110110 aaaaa 001101000 bbbbb", VIS, D1, D2, DD),
    FANDNOT1S("10 ddddd 110110 aaaaa 001101001 bbbbb", VIS, S1, S2, SD),
    FNOT1D("10 ddddd 110110 aaaaa 001101010 00000", VIS, D1, DD),
    FNOT1S("10 ddddd 110110 aaaaa 001101011 00000", VIS, S1, SD),
    FXORD("10 ddddd 110110 aaaaa 001101100 bbbbb", VIS, D1, D2, DD),
    FXORS("10 ddddd 110110 aaaaa 001101101 bbbbb", VIS, S1, S2, SD),
    FNANDD("10 ddddd 110110 aaaaa 001101110 bbbbb", VIS, D1, D2, DD),
    FNANDS("10 ddddd 110110 aaaaa 001101111 bbbbb", VIS, S1, S2, SD),
    FANDD("10 ddddd 110110 aaaaa 001110000 bbbbb", VIS, D1, D2, DD),
    FANDS("10 ddddd 110110 aaaaa 001110001 bbbbb", VIS, S1, S2, SD),
    FXNORD("10 ddddd 110110 aaaaa 001110010 bbbbb", VIS, D1, D2, DD),
    FXNORS("10 ddddd 110110 aaaaa 001110011 bbbbb", VIS, S1, S2, SD),
    FSRC1D("10 ddddd 110110 aaaaa 001110100 00000", VIS, D1, DD),
    FSRC1S("10 ddddd 110110 aaaaa 001110101 00000", VIS, S1, SD),
    FORNOT2D("10 ddddd 110110 aaaaa 001110110 bbbbb", VIS, D1, D2, DD),
    FORNOT2S("10 ddddd 110110 aaaaa 001110111 bbbbb", VIS, S1, S2, SD),
    FSRC2D("10 ddddd 110110 00000 001111000 bbbbb", VIS, D2, DD),
    FSRC2S("10 ddddd 110110 00000 001111001 bbbbb", VIS, S2, SD),
    FORNOT1D("10 ddddd 110110 aaaaa 001111010 bbbbb", VIS, D1, D2, DD),
    FORNOT1S("10 ddddd 110110 aaaaa 001111011 bbbbb", VIS, S1, S2, SD),
    FORD("10 ddddd 110110 aaaaa 001111100 bbbbb", VIS, D1, D2, DD),
    FORS("10 ddddd 110110 aaaaa 001111101 bbbbb", VIS, S1, S2, SD),
    FONED("10 ddddd 110110 00000 001111110 00000", VIS, DD),
    FONES("10 ddddd 110110 00000 001111111 00000", VIS, SD),
    FPCMPULE8("10 ddddd 110110 aaaaa 100100000 bbbbb", VIS, D1, D2, RD),
    FPCMPUNE8("10 ddddd 110110 aaaaa 100100010 bbbbb", VIS, D1, D2, RD),
    FPCMPUGT8("10 ddddd 110110 aaaaa 100101000 bbbbb", VIS, D1, D2, RD),
    FPCMPUEQ8("10 ddddd 110110 aaaaa 100101010 bbbbb", VIS, D1, D2, RD);

    public static final DecodeTable<Opcode> TABLE = new DecodeTable<>(List.of(values()));

    private final BitPattern pattern;
    private final Unit unit;
    private final List<Argument> arguments;

    Opcode(String pattern, Unit unit, Argument... arguments) {
        this.pattern = BitPattern.parse(pattern);
        this.unit = unit;
        this.arguments = List.of(arguments);
    }

    /** The instruction that a word encodes, or null if it is illegal. */
    public static @Nullable Opcode of(int word) {
        return TABLE.decode(word);
    }

    @Override
    public BitPattern pattern() {
        return pattern;
    }

    public Unit unit() {
        return unit;
    }

    public List<Argument> arguments() {
        return arguments;
    }

    /** The last argument: where most instructions put their result. */
    public Argument last() {
        return arguments.get(arguments.size() - 1);
    }
}
