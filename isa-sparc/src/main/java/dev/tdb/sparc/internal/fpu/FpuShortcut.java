package dev.tdb.sparc.internal.fpu;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.fp.HostFloat;
import dev.tdb.sdt.internal.fp.HostFloat.Rounded;
import dev.tdb.sdt.internal.fp.Operation;
import dev.tdb.sdt.internal.fp.ThoroughFloat;
import dev.tdb.sdt.internal.isa.Shortcut.FloatOps;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;

/**
 * One instruction as ops. As a rule they round to nearest, and change nothing of %fsr but cexc. <em>Thorough</em> ones
 * also do the other roundings and underflow.
 */
final class FpuShortcut {
    private static final Operand ZERO = Operand.of(0);

    private final FloatOps ops;
    private final HostFloat host;
    private final boolean thorough;

    FpuShortcut(FloatOps ops, boolean thorough) {
        this.thorough = thorough;
        this.ops = ops;
        host = new HostFloat(ops);
    }

    static boolean exists(Opcode opcode) {
        return switch (opcode) {
            case FADDD, FSUBD, FMULD, FDIVD, FSQRTD, FADDS, FSUBS, FMULS, FDIVS, FSQRTS, FSMULD -> true;
            case FCMPD, FCMPED, FCMPS, FCMPES, FSTOD, FDTOS -> true;
            case FITOD, FITOS, FXTOD, FXTOS, FDTOI, FDTOX, FSTOI, FSTOX -> true;
            default -> false;
        };
    }

    Operand emit(Opcode opcode, Operand a, Operand b) {
        return switch (opcode) {
            case FADDD -> ofDoubles(Operation.ADD, a, b);
            case FSUBD -> ofDoubles(Operation.SUBTRACT, a, b);
            case FMULD -> ofDoubles(Operation.MULTIPLY, a, b);
            case FDIVD -> ofDoubles(Operation.DIVIDE, a, b);
            case FSQRTD -> ofDoubles(Operation.ROOT, a, b);
            case FADDS -> ofSingles(Operation.ADD, a, b);
            case FSUBS -> ofSingles(Operation.SUBTRACT, a, b);
            case FMULS -> ofSingles(Operation.MULTIPLY, a, b);
            case FDIVS -> ofSingles(Operation.DIVIDE, a, b);
            case FSQRTS -> ofSingles(Operation.ROOT, a, b);
            case FSMULD -> exactNumber(ops.floatMul(ops.fromSingle(a), ops.fromSingle(b)));
            case FCMPD, FCMPED -> compare(a, b);
            case FCMPS, FCMPES -> compare(ops.fromSingle(a), ops.fromSingle(b));
            case FSTOD -> exactNumber(ops.fromSingle(a));
            case FDTOS -> narrow(a);
            case FITOD -> exact(fromWord(a));
            case FITOS -> integerToSingle(new Rounded(fromWord(a), ZERO));
            case FXTOD ->
                thorough ? exact(host.fromSmallInteger(a).value()) : finish(host.fromInteger(a), Fsr.DIRECTED);
            case FXTOS -> integerToSingle(host.fromSmallInteger(a));
            case FDTOI -> finish(host.truncate(a, Integer.SIZE), 0);
            case FDTOX -> finish(host.truncate(a, Long.SIZE), 0);
            case FSTOI -> finish(host.truncate(ops.fromSingle(a), Integer.SIZE), 0);
            case FSTOX -> finish(host.truncate(ops.fromSingle(a), Long.SIZE), 0);
            default -> throw new IllegalArgumentException(opcode.name());
        };
    }

    private Operand ofDoubles(Operation operation, Operand a, Operand b) {
        if (thorough) {
            return record(thoroughly().inDouble(operation, a, b));
        }
        return finish(host.inDouble(operation, a, b, HostFloat.least(operation)), Fsr.DIRECTED);
    }

    /** A tiny sum is exact, so it does not underflow. */
    private Operand ofSingles(Operation operation, Operand a, Operand b) {
        if (thorough) {
            return record(thoroughly().inSingle(operation, ops.fromSingle(a), ops.fromSingle(b)));
        }
        Rounded wide = host.forSingle(operation, ops.fromSingle(a), ops.fromSingle(b));
        if (HostFloat.isSum(operation)) {
            host.requireBelowGreatestSingle(wide.value());
        } else {
            host.requireSingleRange(wide.value());
        }
        return toSingle(wide);
    }

    private Operand narrow(Operand a) {
        if (thorough) {
            return record(thoroughly().toSingle(new Rounded(a, ZERO)));
        }
        host.requireSingleRange(a);
        return toSingle(new Rounded(a, ZERO));
    }

    private Operand integerToSingle(Rounded wide) {
        return thorough ? record(thoroughly().toSingle(wide)) : toSingle(wide);
    }

    private Operand toSingle(Rounded wide) {
        Operand single = ops.toSingle(wide.value());
        return finish(new Rounded(single, host.inexactAs(wide, ops.fromSingle(single))), Fsr.DIRECTED);
    }

    private ThoroughFloat thoroughly() {
        Operand settings = ops.and(Registers.FSR, Operand.of(Fsr.OVERRIDE | Fsr.INEXACT_TRAP | Fsr.UNDERFLOW_TRAP));
        ops.giveUpIf(Comparison.NE, settings, ZERO);
        Operand mode = ops.zeroExtend(ops.shiftRight(Registers.FSR, Operand.of(Fsr.ROUNDING_SHIFT)), 2);
        return new ThoroughFloat(ops, mode, Fsr.ROUNDINGS);
    }

    private Operand record(ThoroughFloat.Result result) {
        Operand flags = ops.or(result.inexact(), ops.mul(result.underflow(), Operand.of(Flags.UNDERFLOW)));
        ops.set(Registers.CEXC, flags);
        ops.set(Registers.FSR, ops.or(Registers.FSR, ops.shiftLeft(flags, Operand.of(Fsr.ACCRUED_SHIFT))));
        return result.value();
    }

    private Operand fromWord(Operand a) {
        return ops.fromInteger(ops.signExtend(a, Integer.SIZE));
    }

    /** The fcc is 0 for a difference of zero, 1 for a negative one and 2 for a positive one. */
    private Operand compare(Operand x, Operand y) {
        Operand difference = ops.floatSub(x, y);
        Operand distance = host.requireNumber(difference);
        Register fcc = host.variable(ops.add(ops.shiftRightSigned(difference, Operand.of(63)), Operand.of(2)));
        ops.setIf(Comparison.EQ, distance, ZERO, fcc, distance);
        return exact(fcc);
    }

    private Operand exactNumber(Operand value) {
        host.requireNumber(value);
        return exact(value);
    }

    private Operand exact(Operand value) {
        ops.set(Registers.CEXC, ZERO);
        return value;
    }

    /**
     * One test does for all: the settings lie above the accrued inexact flag, and taking 1 from none of them wraps.
     *
     * @param rounding the fields of %fsr that would change the result
     */
    private Operand finish(Rounded result, long rounding) {
        Operand inexact = ops.compare(Comparison.NE, result.inexact(), ZERO);
        long relevant = rounding | Fsr.INEXACT_TRAP | Fsr.UNDERFLOW_TRAP | Fsr.INEXACT_ACCRUED;
        Operand status = ops.and(Registers.FSR, Operand.of(relevant));
        ops.giveUpIf(Comparison.GTU, ops.sub(status, inexact), Operand.of(Fsr.INEXACT_ACCRUED));
        ops.set(Registers.CEXC, inexact);
        return result.value();
    }
}
