package dev.tdb.cli.instructions;

import dev.tdb.alpha.internal.fp.FloatWord;
import dev.tdb.alpha.internal.fp.Layouts;
import dev.tdb.alpha.internal.isa.Form;
import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.Exceptions;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import java.util.Optional;

/**
 * Where qemu 7.2 departs from the Alpha Architecture Reference Manual or from Linux, which then decide. The program
 * {@code alpha/machine.c} checks those cases against fixed values, and {@code alpha/ieee.c} against the host.
 *
 * @param opcode the row drawn
 * @param word the instruction
 * @param before the state it starts from
 */
record AlphaFlaws(Opcode opcode, int word, State before) {
    private static final int FA = 21;
    private static final int FB = 16;

    Optional<String> ofTrial() {
        if (AlphaSnippet.isVax(opcode) || opcode == Opcode.LDF || opcode == Opcode.STF || opcode == Opcode.ITOFF) {
            return Optional.of("qemu misplaces the exponents and fractions of VAX values");
        }
        boolean locks = opcode == Opcode.LDL_L || opcode == Opcode.LDQ_L;
        int target = (locks ? word >>> FA : word) & 31;
        if ((locks || isArithmetic() || opcode.name().endsWith("_V")) && target == Registers.ZERO) {
            return Optional.of("whether an instruction that writes register 31 signals is unpredictable");
        }
        if (underflows() && !(FloatWord.completes(word) && FloatWord.trapsRange(word))) {
            return Optional.of("without /SU an underflow gives +0 and is recorded, and with /U it always traps");
        }
        if (opcode == Opcode.CLRFEN || (opcode == Opcode.GENTRAP && before.get(Registers.A0) >> 3 == -1)) {
            return Optional.of("Linux undoes clrfen and makes SIGFPE of seven gentrap causes; qemu does neither");
        }
        return Optional.empty();
    }

    long inRegister(int register) {
        if (register == Registers.FPCR) {
            return Fpcr.SUMMARY | (opcode == Opcode.MT_FPCR ? ~Fpcr.IMPLEMENTED : looseFlags());
        }
        return isArithmetic() && register == Registers.F0 + (word & 31) ? looseResult() : 0;
    }

    /** qemu records no summary, and often no inexact result without /I. Linux calls an overflow with /SV invalid. */
    private long looseFlags() {
        if (!isArithmetic()) {
            return 0;
        }
        boolean overflows = opcode == Opcode.CVTQL || (opcode == Opcode.CVTTQ && Math.abs(operand(FB)) >= 0x1p63);
        return Fpcr.recording((FloatWord.trapsInexact(word) ? 0 : Exceptions.INEXACT)
                | (overflows && FloatWord.completes(word) ? Exceptions.INVALID : 0));
    }

    /** The manual picks Fb of two NaNs, and sets the sign of a NaN that it makes. */
    private long looseResult() {
        boolean firstIsNan = Double.isNaN(operand(FA));
        if (Double.isNaN(operand(FB))) {
            return firstIsNan ? -1 : 0;
        }
        return !firstIsNan && Double.isNaN(estimate()) ? Long.MIN_VALUE : 0;
    }

    private boolean underflows() {
        double least = isSingle() || opcode.name().startsWith("CVTTS") ? Float.MIN_NORMAL : Double.MIN_NORMAL;
        boolean scales = opcode.name().matches("MUL.|DIV.") && operand(FA) != 0 && operand(FB) != 0;
        return Math.abs(estimate()) <= least && (estimate() != 0 || scales);
    }

    private double estimate() {
        return switch (opcode) {
            case ADDS, ADDT -> operand(FA) + operand(FB);
            case SUBS, SUBT -> operand(FA) - operand(FB);
            case MULS, MULT -> operand(FA) * operand(FB);
            case DIVS, DIVT -> operand(FA) / operand(FB);
            case SQRTS, SQRTT -> Math.sqrt(operand(FB));
            case CVTTS, CVTTS_U -> operand(FB);
            default -> 1;
        };
    }

    private double operand(int shift) {
        int number = word >>> shift & 31;
        long bits = number == Registers.ZERO ? 0 : before.get(Registers.F0 + number);
        return isSingle() ? Float.intBitsToFloat(Layouts.narrow(bits)) : Double.longBitsToDouble(bits);
    }

    private boolean isSingle() {
        return opcode.name().matches("(ADD|SUB|MUL|DIV|SQRT)S");
    }

    private boolean isArithmetic() {
        return opcode.form() == Form.FLOAT || opcode.form() == Form.FLOAT_UNARY;
    }
}
