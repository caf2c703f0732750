package dev.tdb.alpha.internal.fp;

import static dev.tdb.alpha.internal.state.Exceptions.DENORMAL_OPERAND;
import static dev.tdb.alpha.internal.state.Exceptions.DIVIDE_BY_ZERO;
import static dev.tdb.alpha.internal.state.Exceptions.INEXACT;
import static dev.tdb.alpha.internal.state.Exceptions.INTEGER_OVERFLOW;
import static dev.tdb.alpha.internal.state.Exceptions.INVALID;
import static dev.tdb.alpha.internal.state.Exceptions.OVERFLOW;
import static dev.tdb.alpha.internal.state.Exceptions.UNDERFLOW;

import dev.tdb.alpha.internal.state.ArithmeticTrap;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.fp.Format;
import dev.tdb.sdt.internal.fp.Ordering;
import dev.tdb.sdt.internal.fp.Real;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.fp.SoftFloat;
import dev.tdb.sdt.internal.isa.Helper.Context;
import java.math.BigInteger;

/** One IEEE instruction in full: what the hardware does, and with /S what the kernel then does. */
final class ExactIeee {
    private final Context cpu;
    private final long word;
    private final long fpcr;
    private final Rounding rounding;
    private final SoftFloat unit;
    /** The exceptions that are signaled under /S. */
    private final int enabled;

    private int raised;
    private boolean denormalOperand;

    private ExactIeee(Context cpu, long word) {
        this.cpu = cpu;
        this.word = word;
        fpcr = cpu.get(Registers.FPCR);
        rounding = FloatWord.rounding(word, fpcr);
        unit = new SoftFloat(AlphaRules.INSTANCE, rounding);
        enabled = Fpcr.enabledAmong(IeeeControl.enabled(cpu.get(Registers.IEEE_CONTROL)), fpcr);
    }

    static long execute(Context cpu, long a, long b, long word) {
        ExactIeee instruction = new ExactIeee(cpu, word);
        return instruction.finish(instruction.compute(a, b));
    }

    /** {@code cvtql}. */
    static long toLongword(Context cpu, long b, long word) {
        long result = Layouts.fromLongword((int) b);
        if (b == (int) b) {
            return result;
        }
        ExactIeee instruction = new ExactIeee(cpu, word);
        instruction.overflowInteger();
        return instruction.finish(result);
    }

    private long compute(long a, long b) {
        if (FloatWord.source(word) == FloatWord.FROM_INTEGER) {
            return round(Real.of(b));
        }
        return switch (FloatWord.operation(word)) {
            case FloatWord.ADD -> round(unit.add(operand(a), operand(b)));
            case FloatWord.SUBTRACT -> round(unit.subtract(operand(a), operand(b)));
            case FloatWord.MULTIPLY -> round(unit.multiply(operand(a), operand(b)));
            case FloatWord.DIVIDE -> round(unit.divide(operand(a), operand(b)));
            case FloatWord.IEEE_ROOT -> round(unit.squareRoot(operand(b)));
            case FloatWord.TO_NARROW -> round(operand(b));
            case FloatWord.TO_INTEGER -> toInteger(operand(b));
            default -> compare(operand(a), operand(b)) ? FloatWord.TRUE : 0;
        };
    }

    /** Without /S only finite numbers that are not denormal are valid, though infinities may be compared. */
    private Real operand(long register) {
        boolean single = FloatWord.source(word) == FloatWord.FROM_NARROW || FloatWord.isWidening(word);
        long bits = single ? Layouts.fromS(Layouts.narrow(register)) : register;
        Real value = single ? Format.SINGLE.unpack(Layouts.narrow(bits)) : Format.DOUBLE.unpack(bits);
        boolean denormal = !value.isZero() && Math.abs(Double.longBitsToDouble(bits)) < Double.MIN_NORMAL;
        if (denormal && (fpcr & Fpcr.DENORMALS_TO_ZERO) != 0) {
            return Real.zero(value.negative());
        }
        denormalOperand |= denormal;
        if (!FloatWord.completes(word)
                && (denormal || value.isNan() || (value.isInfinite() && !FloatWord.isComparison(word)))) {
            raised |= INVALID;
        }
        return value;
    }

    private boolean compare(Real a, Real b) {
        int operation = FloatWord.operation(word);
        Ordering ordering = unit.compare(a, b, operation >= FloatWord.LESS);
        return switch (ordering) {
            case UNORDERED -> operation == FloatWord.UNORDERED;
            case EQUAL -> operation == FloatWord.EQUAL || operation == FloatWord.LESS_OR_EQUAL;
            case LESS -> operation == FloatWord.LESS || operation == FloatWord.LESS_OR_EQUAL;
            case GREATER -> false;
        };
    }

    /** The hardware makes no denormals: unless the kernel is to supply one, a tiny result becomes +0. */
    private long round(Real value) {
        boolean single = FloatWord.givesNarrow(word) && !FloatWord.isWidening(word);
        long bits = unit.round(single ? Format.SINGLE : Format.DOUBLE, value).low();
        if ((unit.flags() & Flags.TINY) != 0) {
            if (!FloatWord.completes(word) || !FloatWord.trapsRange(word) || (fpcr & Fpcr.FLUSH) == Fpcr.FLUSH) {
                raised |= UNDERFLOW | INEXACT;
                return 0;
            }
            raised |= enabled & UNDERFLOW;
        }
        return single ? Layouts.fromS((int) bits) : bits;
    }

    /** A result out of range gives its low 64 bits, which is how compilers convert to unsigned. */
    private long toInteger(Real value) {
        if (!value.isFinite()) {
            raised |= INVALID;
            return 0;
        }
        BigInteger integer = value.roundTo(0, rounding).inUnitsOf(0);
        if (integer.bitLength() >= Long.SIZE) {
            overflowInteger();
        } else if (!value.isMultipleOf(0)) {
            raised |= INEXACT;
        }
        return integer.longValue();
    }

    /** The kernel reports the overflow as an invalid operation. */
    private void overflowInteger() {
        boolean completed = FloatWord.completes(word) && FloatWord.trapsRange(word);
        raised |= INTEGER_OVERFLOW | INEXACT | (completed ? INVALID : 0);
    }

    /** Every exception is recorded; the qualifiers and the control word decide only which ones trap. */
    private long finish(long result) {
        int flags = unit.flags();
        raised |= ((flags & Flags.INVALID) == 0 ? 0 : INVALID)
                | ((flags & Flags.DIVIDE_BY_ZERO) == 0 ? 0 : DIVIDE_BY_ZERO)
                | ((flags & Flags.OVERFLOW) == 0 ? 0 : OVERFLOW)
                | ((flags & Flags.UNDERFLOW) == 0 ? 0 : UNDERFLOW)
                | ((flags & Flags.INEXACT) == 0 ? 0 : INEXACT);
        int trapping = raised
                & (INVALID
                        | DIVIDE_BY_ZERO
                        | OVERFLOW
                        | (FloatWord.trapsRange(word) ? UNDERFLOW | INTEGER_OVERFLOW : 0)
                        | (FloatWord.trapsInexact(word) ? INEXACT : 0));
        int signaled = 0;
        if (FloatWord.completes(word)) {
            signaled = ((trapping & ~INTEGER_OVERFLOW) | (denormalOperand ? DENORMAL_OPERAND : 0)) & enabled;
            trapping = signaled;
        }
        if (trapping != 0) {
            throw new ArithmeticTrap(FloatWord.target(word), raised | signaled, signaled).fault(result);
        }
        cpu.set(Registers.FPCR, fpcr | Fpcr.recording(raised));
        return result;
    }
}
