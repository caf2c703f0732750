package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.fp.CheckedIeee;
import dev.tdb.alpha.internal.fp.ExactIeee;
import dev.tdb.alpha.internal.fp.FloatWord;
import dev.tdb.alpha.internal.fp.QuickIeee;
import dev.tdb.alpha.internal.fp.VaxArithmetic;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Helper;

/** Chooses the quickest helper that an instruction's qualifiers allow. None is linked until a program needs it. */
final class ArithmeticHelpers {

    private ArithmeticHelpers() {}

    static Helper of(Instruction in) {
        boolean quick = FloatWord.completes(in.word()) && FloatWord.mayRoundToNearest(in.word());
        return quick ? quick(in) : general(in);
    }

    private static Helper quick(Instruction in) {
        return switch (in.opcode()) {
            case ADDS -> ieee("adds", QuickIeee::addS);
            case SUBS -> ieee("subs", QuickIeee::subtractS);
            case MULS -> ieee("muls", QuickIeee::multiplyS);
            case DIVS -> ieee("divs", QuickIeee::divideS);
            case ADDT -> ieee("addt", QuickIeee::addT);
            case SUBT -> ieee("subt", QuickIeee::subtractT);
            case MULT -> ieee("mult", QuickIeee::multiplyT);
            case DIVT -> ieee("divt", QuickIeee::divideT);
            case CVTTS, CVTTS_U -> ieee("cvtts", QuickIeee::narrow);
            default -> general(in);
        };
    }

    private static Helper general(Instruction in) {
        return switch (in.opcode()) {
            case ADDS, SUBS, ADDT, SUBT -> ieee("float_add", CheckedIeee::add);
            case MULS, MULT -> ieee("float_multiply", CheckedIeee::multiply);
            case DIVS, DIVT -> ieee("float_divide", CheckedIeee::divide);
            case CVTTS, CVTTS_U -> ieee("float_narrow", CheckedIeee::narrow);
            case SQRTS, SQRTT -> ieee("float_root", CheckedIeee::squareRoot);
            case CMPTUN, CMPTEQ, CMPTLT, CMPTLE -> ieee("float_compare", CheckedIeee::compare);
            case CVTST -> ieee("float_widen", CheckedIeee::widen);
            case CVTQS, CVTQT -> ieee("from_integer", CheckedIeee::fromInteger);
            case CVTTQ -> ieee("to_integer", CheckedIeee::toInteger);
            case CVTQL -> ieee("to_longword", ExactIeee::toLongword);
            case ADDF, SUBF, MULF, DIVF, SQRTF, ADDG, SUBG, MULG, DIVG, SQRTG, CMPGEQ, CMPGLT, CMPGLE -> vax();
            case CVTDG, CVTGF, CVTGD, CVTGQ, CVTQF, CVTQG -> vax();
            default -> throw in.opcode().misplaced();
        };
    }

    private static Helper vax() {
        return Helper.of("vax", VaxArithmetic::execute);
    }

    private static Helper ieee(String name, Helper.Body body) {
        return Helper.of(name, body, Register.fixed(Registers.FPCR), Register.fixed(Registers.IEEE_CONTROL));
    }
}
