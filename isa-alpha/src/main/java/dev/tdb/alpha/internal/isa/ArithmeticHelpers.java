package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.fp.CheckedIeee;
import dev.tdb.alpha.internal.fp.ExactIeee;
import dev.tdb.alpha.internal.fp.FloatWord;
import dev.tdb.alpha.internal.fp.QuickIeee;
import dev.tdb.alpha.internal.fp.VaxArithmetic;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Helper;

/** Chooses the quickest helper that an instruction's qualifiers allow. */
final class ArithmeticHelpers {
    private static final Helper ADDS = ieee("adds", QuickIeee::addS);
    private static final Helper SUBS = ieee("subs", QuickIeee::subtractS);
    private static final Helper MULS = ieee("muls", QuickIeee::multiplyS);
    private static final Helper DIVS = ieee("divs", QuickIeee::divideS);
    private static final Helper ADDT = ieee("addt", QuickIeee::addT);
    private static final Helper SUBT = ieee("subt", QuickIeee::subtractT);
    private static final Helper MULT = ieee("mult", QuickIeee::multiplyT);
    private static final Helper DIVT = ieee("divt", QuickIeee::divideT);
    private static final Helper CVTTS = ieee("cvtts", QuickIeee::narrow);
    private static final Helper ADD = ieee("float_add", CheckedIeee::add);
    private static final Helper MULTIPLY = ieee("float_multiply", CheckedIeee::multiply);
    private static final Helper DIVIDE = ieee("float_divide", CheckedIeee::divide);
    private static final Helper ROOT = ieee("float_root", CheckedIeee::squareRoot);
    private static final Helper COMPARE = ieee("float_compare", CheckedIeee::compare);
    private static final Helper WIDEN = ieee("float_widen", CheckedIeee::widen);
    private static final Helper NARROW = ieee("float_narrow", CheckedIeee::narrow);
    private static final Helper FROM_INTEGER = ieee("from_integer", CheckedIeee::fromInteger);
    private static final Helper TO_INTEGER = ieee("to_integer", CheckedIeee::toInteger);
    private static final Helper TO_LONGWORD = ieee("to_longword", ExactIeee::toLongword);
    private static final Helper VAX = Helper.of("vax", VaxArithmetic::execute);

    private ArithmeticHelpers() {}

    static Helper of(Instruction in) {
        boolean quick = FloatWord.completes(in.word()) && FloatWord.mayRoundToNearest(in.word());
        return switch (in.opcode()) {
            case ADDS -> quick ? ADDS : ADD;
            case SUBS -> quick ? SUBS : ADD;
            case MULS -> quick ? MULS : MULTIPLY;
            case DIVS -> quick ? DIVS : DIVIDE;
            case ADDT -> quick ? ADDT : ADD;
            case SUBT -> quick ? SUBT : ADD;
            case MULT -> quick ? MULT : MULTIPLY;
            case DIVT -> quick ? DIVT : DIVIDE;
            case CVTTS, CVTTS_U -> quick ? CVTTS : NARROW;
            case SQRTS, SQRTT -> ROOT;
            case CMPTUN, CMPTEQ, CMPTLT, CMPTLE -> COMPARE;
            case CVTST -> WIDEN;
            case CVTQS, CVTQT -> FROM_INTEGER;
            case CVTTQ -> TO_INTEGER;
            case CVTQL -> TO_LONGWORD;
            case ADDF, SUBF, MULF, DIVF, SQRTF, ADDG, SUBG, MULG, DIVG, SQRTG, CMPGEQ, CMPGLT, CMPGLE -> VAX;
            case CVTDG, CVTGF, CVTGD, CVTGQ, CVTQF, CVTQG -> VAX;
            default -> throw in.opcode().misplaced();
        };
    }

    private static Helper ieee(String name, Helper.Body body) {
        return Helper.of(name, body, Register.fixed(Registers.FPCR), Register.fixed(Registers.IEEE_CONTROL));
    }
}
