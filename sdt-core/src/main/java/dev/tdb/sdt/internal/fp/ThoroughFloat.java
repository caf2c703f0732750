package dev.tdb.sdt.internal.fp;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.fp.HostFloat.Rounded;
import dev.tdb.sdt.internal.isa.Shortcut.FloatOps;
import java.util.List;

/**
 * Arithmetic as ops in any rounding, and with tiny results. It takes two to three times the ops of {@link HostFloat},
 * so it is for instructions that have been seen to need it.
 */
public final class ThoroughFloat {
    private static final Operand ZERO = Operand.of(0);
    private static final Operand ONE = Operand.of(1);
    private static final Operand SIGN_SHIFT = Operand.of(Long.SIZE - 1);
    /** Makes a small result safe, and cannot make its first operand overflow. */
    private static final double SCALE = 0x1p900;

    private final FloatOps ops;
    private final HostFloat host;
    private final Operand mode;
    private final List<Rounding> roundings;

    /**
     * A result and its exceptions.
     *
     * @param value the bits of a double, or of a single with zeros above
     * @param inexact 1 or 0
     * @param underflow 1 or 0
     */
    public record Result(Operand value, Operand inexact, Operand underflow) {}

    /** Rounds as {@code mode} says, which is an index into the four roundings. */
    public ThoroughFloat(FloatOps ops, Operand mode, List<Rounding> roundings) {
        this.ops = ops;
        this.mode = mode;
        this.roundings = roundings;
        host = new HostFloat(ops);
    }

    /** A small product or quotient is compared with a scaled one, whose error does not underflow. */
    public Result inDouble(Operation operation, Operand x, Operand y) {
        if (operation != Operation.MULTIPLY && operation != Operation.DIVIDE) {
            Rounded result = host.inDouble(operation, x, y, HostFloat.least(operation));
            Operand inexact = ops.compare(Comparison.NE, result.inexact(), ZERO);
            Operand value = signZero(operation, x, y, result.value());
            return new Result(ops.add(value, step(value, inexact, result.excess())), inexact, ZERO);
        }
        Operand value = host.nearest(operation, x, y);
        Register scale = host.variable(bits(1));
        Operand safe = HostFloat.magnitude(HostFloat.LEAST_SAFE);
        ops.setIf(Comparison.LTU, host.magnitude(value), safe, scale, bits(SCALE));
        if (operation == Operation.DIVIDE) {
            ops.setIf(Comparison.LTU, host.magnitude(x), safe, scale, bits(SCALE));
        }
        Rounded wide = host.inDouble(operation, ops.floatMul(x, scale), y, HostFloat.least(operation));
        return finish(wide, ops.floatMul(value, scale), value, value, Double.MIN_NORMAL);
    }

    /** Takes two singles as doubles. */
    public Result inSingle(Operation operation, Operand x, Operand y) {
        Rounded wide = host.forSingle(operation, x, y);
        return toSingle(new Rounded(signZero(operation, x, y, wide.value()), wide.inexact(), wide.excess()));
    }

    public Result toSingle(Rounded wide) {
        host.requireBelowGreatestSingle(wide.value());
        Operand single = ops.toSingle(wide.value());
        Operand value = ops.fromSingle(single);
        return finish(wide, value, value, single, Float.MIN_NORMAL);
    }

    /**
     * Ends an operation whose nearest result may have fewer bits than {@code wide}. ISAs differ on whether the least
     * normal number is tiny, so it gives up on that.
     *
     * @param comparable the nearest result on the scale of {@code wide}
     * @param value the same as a double
     * @param encoded the same in its format
     */
    private Result finish(Rounded wide, Operand comparable, Operand value, Operand encoded, double leastNormal) {
        Operand magnitude = host.magnitude(value);
        ops.giveUpIf(Comparison.EQ, magnitude, HostFloat.magnitude(leastNormal));
        Operand inexact = ops.compare(Comparison.NE, host.inexactAs(wide, comparable), ZERO);
        // Only if the two are equal does the last bit of this decide its sign.
        Operand excess = ops.sub(host.magnitude(ops.sub(wide.value(), comparable)), sign(wide.excess()));
        Operand result = ops.add(encoded, step(value, inexact, excess));
        Operand tiny = ops.compare(Comparison.LTU, magnitude, HostFloat.magnitude(leastNormal));
        return new Result(result, inexact, ops.and(tiny, inexact));
    }

    /** When rounding down, a sum of zero is negative if either term is. */
    private Operand signZero(Operation operation, Operand x, Operand y, Operand value) {
        if (!HostFloat.isSum(operation)) {
            return value;
        }
        Operand down = ops.compare(Comparison.EQ, mode, Operand.of(roundings.indexOf(Rounding.DOWN)));
        Operand signs = ops.or(x, operation == Operation.ADD ? y : ops.not(y));
        Operand signed = ops.or(value, ops.and(signs, ops.shiftLeft(down, SIGN_SHIFT)));
        Register result = host.variable(value);
        ops.setIf(Comparison.EQ, host.magnitude(value), ZERO, result, signed);
        return result;
    }

    /** How many units in the last place the magnitude moves, from a table of two bits for each case. */
    private Operand step(Operand value, Operand inexact, Operand excess) {
        long table = 0;
        for (int index = 0; index < 4 * roundings.size(); index++) {
            boolean positive = (index & 2) == 0;
            double error = positive == ((index & 1) == 0) ? 1 : -1;
            table |= (FastFloat.step(positive, error, roundings.get(index >> 2)) + 1L) << (2 * index);
        }
        Operand index = ops.or(ops.shiftLeft(mode, Operand.of(2)), ops.shiftLeft(sign(value), ONE));
        Operand entry = ops.shiftRight(Operand.of(table), ops.shiftLeft(ops.or(index, sign(excess)), ONE));
        return ops.mul(ops.sub(ops.zeroExtend(entry, 2), ONE), inexact);
    }

    private Operand sign(Operand value) {
        return ops.shiftRight(value, SIGN_SHIFT);
    }

    private static Operand bits(double value) {
        return Operand.of(Double.doubleToRawLongBits(value));
    }
}
