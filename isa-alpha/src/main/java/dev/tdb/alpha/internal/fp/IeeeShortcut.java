package dev.tdb.alpha.internal.fp;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.fp.HostFloat;
import dev.tdb.sdt.internal.fp.HostFloat.Rounded;
import dev.tdb.sdt.internal.fp.Operation;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.fp.ThoroughFloat;
import dev.tdb.sdt.internal.isa.Shortcut.FloatOps;

/**
 * The usual case of one IEEE instruction as ops.
 *
 * <p>Arithmetic with /SU is <em>gradual</em>: under the FPCR that Linux starts with it is that of IEEE 754, denormals
 * included. It writes no flag, and gives up on one that is not set yet. Other instructions give up on denormals and set
 * the inexact flag, which libc's integer division takes back every time.
 */
final class IeeeShortcut {
    /** What gradual arithmetic is made for. Each takes more ops than the one before. */
    enum Outlook {
        /** It rounds to nearest, and the inexact flag is set already. */
        SETTLED,
        /** It rounds to nearest, and tells exact results from others. */
        UNSETTLED,
        /** Any rounding, and tiny singles. */
        THOROUGH
    }

    private static final Register FPCR = Register.fixed(Registers.FPCR);
    private static final Operand ZERO = Operand.of(0);
    private static final long INEXACT = Fpcr.INEXACT | Fpcr.SUMMARY;
    /** Every test of the FPCR looks for these bits set, and the rest clear. */
    private static final long USUAL = Fpcr.DENORMAL_DISABLE
            | Fpcr.UNDERFLOW_DISABLE
            | Fpcr.INEXACT_DISABLE
            | Fpcr.ROUND_TO_NEAREST
            | Fpcr.UNDERFLOW
            | INEXACT;
    /** Shifts the bits that exist down to where masks are small constants. */
    private static final int FPCR_SHIFT = Long.numberOfTrailingZeros(Fpcr.IMPLEMENTED);

    private final FloatOps ops;
    private final HostFloat host;
    private final int word;
    private final Outlook outlook;
    /** The bits of the FPCR that are not as usual, shifted. */
    private final Operand unusual;

    IeeeShortcut(FloatOps ops, int word, Outlook outlook) {
        this.ops = ops;
        this.word = word;
        this.outlook = rounding(word) == Rounding.NEAREST_EVEN ? outlook : Outlook.THOROUGH;
        host = new HostFloat(ops);
        unusual = ops.xor(ops.shiftRight(FPCR, Operand.of(FPCR_SHIFT)), mask(USUAL));
    }

    /** Whether an instruction's qualifiers allow a shortcut. */
    static boolean exists(int word) {
        if (FloatWord.isComparison(word) || FloatWord.isWidening(word)) {
            return true;
        }
        // The manual has no /S without /U, and no /I without /S.
        if (FloatWord.completes(word) ? !FloatWord.trapsRange(word) : FloatWord.trapsInexact(word)) {
            return false;
        }
        if (rounding(word) == Rounding.NEAREST_EVEN || FloatWord.operation(word) == FloatWord.TO_INTEGER) {
            return true;
        }
        return FloatWord.source(word) != FloatWord.FROM_INTEGER
                && (FloatWord.completes(word)
                        || (rounding(word) == Rounding.TOWARD_ZERO && !FloatWord.givesNarrow(word)));
    }

    Operand emit(Operand a, Operand b) {
        if (FloatWord.source(word) == FloatWord.FROM_INTEGER) {
            return fromInteger(b);
        }
        return switch (FloatWord.operation(word)) {
            case FloatWord.ADD -> arithmetic(Operation.ADD, a, b);
            case FloatWord.SUBTRACT -> arithmetic(Operation.SUBTRACT, a, b);
            case FloatWord.MULTIPLY -> arithmetic(Operation.MULTIPLY, a, b);
            case FloatWord.DIVIDE -> arithmetic(Operation.DIVIDE, a, b);
            case FloatWord.IEEE_ROOT -> arithmetic(Operation.ROOT, b, ZERO);
            case FloatWord.TO_NARROW -> FloatWord.isWidening(word) ? widen(b) : narrow(b);
            case FloatWord.TO_INTEGER -> toInteger(b);
            default -> compare(a, b);
        };
    }

    private Operand arithmetic(Operation operation, Operand a, Operand b) {
        if (FloatWord.givesNarrow(word)) {
            return arithmeticOfSingles(operation, single(a), operation == Operation.ROOT ? b : single(b));
        }
        if (isThorough()) {
            return requireFlagged(thoroughly().inDouble(operation, a, b));
        }
        if (isGradual()) {
            Operand least = HostFloat.isSum(operation) ? ZERO : leastUntilUnderflow(operation);
            return requireFlagged(host.inDouble(operation, a, b, least));
        }
        // A sum of such terms is not tiny either.
        host.requireZeroOrAtLeast(a, HostFloat.LEAST_SAFE);
        host.requireZeroOrAtLeast(b, HostFloat.LEAST_SAFE);
        return record(
                rounding(word) == Rounding.TOWARD_ZERO
                        ? host.inDoubleChopped(operation, a, b)
                        : host.inDouble(operation, a, b, HostFloat.least(operation)));
    }

    /** Once the flags of an underflow are set, no result is too small. */
    private Operand leastUntilUnderflow(Operation operation) {
        Register least = host.variable(HostFloat.least(operation));
        Operand missing = ops.and(unusual, mask(Fpcr.UNDERFLOW | INEXACT));
        ops.setIf(Comparison.EQ, missing, ZERO, least, missing);
        return least;
    }

    private Operand arithmeticOfSingles(Operation operation, Operand x, Operand y) {
        if (isThorough()) {
            return asRegister(thoroughly().inSingle(operation, x, y));
        }
        if (!isGradual()) {
            host.requireZeroOrAtLeast(x, Float.MIN_NORMAL);
            host.requireZeroOrAtLeast(y, Float.MIN_NORMAL);
            if (operation == Operation.DIVIDE) {
                host.requireBelow(y, Double.POSITIVE_INFINITY);
            }
        }
        return narrow(host.forSingle(operation, x, y));
    }

    private Operand narrow(Operand b) {
        Rounded wide = new Rounded(b, ZERO);
        return isThorough() ? asRegister(thoroughly().toSingle(wide)) : narrow(wide);
    }

    private Operand narrow(Rounded wide) {
        host.requireSingleRange(wide.value());
        return isGradual() ? requireFlagged(toSingle(wide)) : record(toSingle(wide));
    }

    private Rounded toSingle(Rounded wide) {
        Operand value = ops.fromSingle(ops.toSingle(wide.value()));
        return new Rounded(value, host.inexactAs(wide, value));
    }

    private ThoroughFloat thoroughly() {
        Operand mode = FloatWord.roundsDynamically(word)
                ? ops.zeroExtend(ops.shiftRight(FPCR, Operand.of(Fpcr.ROUNDING_SHIFT)), 2)
                : Operand.of(FloatWord.roundingField(word));
        return new ThoroughFloat(ops, mode, FloatWord.ROUNDINGS);
    }

    private Operand asRegister(ThoroughFloat.Result single) {
        return LayoutOps.fromS(ops, ops.signExtend(requireFlagged(single), Integer.SIZE));
    }

    /** The rounding means nothing to a result that is exact. */
    private Operand fromInteger(Operand b) {
        Rounded result = FloatWord.givesNarrow(word) ? toSingle(host.fromSmallInteger(b)) : host.fromInteger(b);
        if (outlook == Outlook.THOROUGH) {
            ops.giveUpIf(Comparison.NE, result.inexact(), ZERO);
            return result.value();
        }
        return record(result);
    }

    private Operand widen(Operand b) {
        Operand value = single(b);
        if (FloatWord.completes(word)) {
            requireUsual(mask(Fpcr.DENORMAL_OPERANDS));
            host.requireNumber(value);
        } else {
            host.requireZeroOrAtLeast(value, Float.MIN_NORMAL);
            host.requireBelow(value, Double.POSITIVE_INFINITY);
        }
        return value;
    }

    private Operand toInteger(Operand b) {
        host.requireZeroOrAtLeast(b, Double.MIN_NORMAL);
        if (rounding(word) == Rounding.NEAREST_EVEN) {
            return record(host.toNearestInteger(b));
        }
        Rounded chopped = host.truncate(b, Long.SIZE);
        if (rounding(word) == Rounding.TOWARD_ZERO) {
            return record(chopped);
        }
        Register step = host.variable(ZERO);
        ops.setIf(Comparison.NE, chopped.inexact(), ZERO, step, ops.shiftRight(b, Operand.of(Long.SIZE - 1)));
        return record(new Rounded(ops.sub(chopped.value(), step), chopped.inexact()));
    }

    /** A difference has the sign of the comparison, and is zero only for equals, though it may be -0. */
    private Operand compare(Operand a, Operand b) {
        if (FloatWord.completes(word)) {
            requireUsual(mask(Fpcr.DENORMAL_OPERANDS));
        } else {
            host.requireZeroOrAtLeast(a, Double.MIN_NORMAL);
            host.requireZeroOrAtLeast(b, Double.MIN_NORMAL);
        }
        if (FloatWord.operation(word) == FloatWord.UNORDERED) {
            host.requireNumber(a);
            host.requireNumber(b);
            return ZERO;
        }
        Operand difference = ops.floatSub(a, b);
        Operand distance = host.requireNumber(difference);
        Operand holds = switch (FloatWord.operation(word)) {
            case FloatWord.EQUAL -> ops.compare(Comparison.EQ, distance, ZERO);
            case FloatWord.LESS -> ops.compare(Comparison.GTU, difference, Operand.of(Long.MIN_VALUE));
            default -> ops.compare(Comparison.LE, difference, ZERO);
        };
        return ops.shiftLeft(holds, Operand.of(Long.numberOfTrailingZeros(FloatWord.TRUE)));
    }

    /** Ends a gradual instruction. */
    private Operand requireFlagged(Rounded result) {
        long settings = settings() | Fpcr.DENORMAL_OPERANDS | Fpcr.FLUSH;
        if (outlook == Outlook.SETTLED) {
            requireUsual(mask(settings | INEXACT));
            return result.value();
        }
        Register relevant = host.variable(mask(settings));
        ops.setIf(Comparison.NE, result.inexact(), ZERO, relevant, mask(settings | INEXACT));
        requireUsual(relevant);
        return result.value();
    }

    private Operand requireFlagged(ThoroughFloat.Result result) {
        Operand flags =
                ops.or(ops.mul(result.inexact(), mask(INEXACT)), ops.mul(result.underflow(), mask(Fpcr.UNDERFLOW)));
        requireUsual(ops.or(flags, mask((settings() & ~Fpcr.ROUNDING) | Fpcr.DENORMAL_OPERANDS | Fpcr.FLUSH)));
        return result.value();
    }

    /** Ends any other that may be inexact. */
    private Operand record(Rounded result) {
        requireUsual(mask(settings()));
        ops.setIf(Comparison.NE, result.inexact(), ZERO, FPCR, ops.or(FPCR, Operand.of(INEXACT)));
        return result.value();
    }

    /** The bits of the FPCR that the qualifiers bring into play. */
    private long settings() {
        return (FloatWord.roundsDynamically(word) ? Fpcr.ROUNDING : 0)
                | (FloatWord.trapsInexact(word) ? Fpcr.INEXACT_DISABLE : 0);
    }

    private void requireUsual(Operand mask) {
        ops.giveUpIf(Comparison.NE, ops.and(unusual, mask), ZERO);
    }

    private boolean isGradual() {
        return FloatWord.completes(word);
    }

    private boolean isThorough() {
        return isGradual() && outlook == Outlook.THOROUGH;
    }

    private Operand single(Operand register) {
        return ops.fromSingle(LayoutOps.narrow(ops, register));
    }

    private static Rounding rounding(int word) {
        return FloatWord.rounding(word, USUAL);
    }

    private static Operand mask(long bits) {
        return Operand.of(bits >>> FPCR_SHIFT);
    }
}
