package dev.tdb.sparc.internal.fpu;

import dev.tdb.sdt.internal.fp.FloatRules;
import dev.tdb.sdt.internal.fp.Format;
import dev.tdb.sdt.internal.fp.Real;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.fp.SoftFloat;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Fsr;

/** Every floating-point operation, in software. */
final class ExactFpu {
    private static final FloatRules RULES = new SparcRules();

    private final Helper.Context context;
    private final Opcode opcode;
    private final SoftFloat fp;

    private ExactFpu(Helper.Context context, Opcode opcode) {
        this.context = context;
        this.opcode = opcode;
        fp = new SoftFloat(RULES, Fsr.rounding(context));
    }

    /**
     * Takes the encoded sources. In place of a quad stands the index of its registers, and a quad result goes to those
     * at {@code c}.
     */
    static long apply(Helper.Context context, Opcode opcode, long a, long b, long c) {
        ExactFpu fpu = new ExactFpu(context, opcode);
        return switch (opcode) {
            case FCMPS, FCMPD, FCMPQ -> fpu.compare(a, b, false);
            case FCMPES, FCMPED, FCMPEQ -> fpu.compare(a, b, true);
            case FSTOI, FDTOI, FQTOI -> fpu.truncate(a, Integer.SIZE);
            case FSTOX, FDTOX, FQTOX -> fpu.truncate(a, Long.SIZE);
            case FITOS, FITOD, FITOQ -> fpu.round(Real.of(a << 32 >> 32), c);
            case FXTOS, FXTOD, FXTOQ -> fpu.round(Real.of(a), c);
            default -> fpu.round(fpu.compute(fpu.unpack(a), b, c), c);
        };
    }

    private Real compute(Real x, long b, long c) {
        return switch (opcode) {
            case FADDS, FADDD, FADDQ -> fp.add(x, unpack(b));
            case FSUBS, FSUBD, FSUBQ -> fp.subtract(x, unpack(b));
            case FMULS, FMULD, FMULQ, FSMULD, FDMULQ -> fp.multiply(x, unpack(b));
            case FDIVS, FDIVD, FDIVQ -> fp.divide(x, unpack(b));
            case FSQRTS, FSQRTD, FSQRTQ -> fp.squareRoot(x);
            case FNADDS, FNADDD -> negate(fp.add(x, unpack(b)));
            case FNMULS, FNMULD, FNSMULD -> negate(fp.multiply(x, unpack(b)));
            case FHADDS, FHADDD -> halve(fp.add(x, unpack(b)));
            case FHSUBS, FHSUBD -> halve(fp.subtract(x, unpack(b)));
            case FNHADDS, FNHADDD -> negate(halve(fp.add(x, unpack(b))));
            case FMADDS, FMADDD -> fp.multiplyAdd(x, unpack(b), unpack(c));
            case FMSUBS, FMSUBD -> fp.multiplyAdd(x, unpack(b), negate(unpack(c)));
            case FNMADDS, FNMADDD -> negate(fp.multiplyAdd(x, unpack(b), unpack(c)));
            case FNMSUBS, FNMSUBD -> negate(fp.multiplyAdd(x, unpack(b), negate(unpack(c))));
            case FSTOD, FSTOQ, FDTOS, FDTOQ, FQTOS, FQTOD -> x;
            default -> throw new IllegalArgumentException(opcode.name());
        };
    }

    private long compare(long a, long b, boolean signaling) {
        int fcc = switch (fp.compare(unpack(a), unpack(b), signaling)) {
            case EQUAL -> 0;
            case LESS -> 1;
            case GREATER -> 2;
            case UNORDERED -> 3;
        };
        Fsr.record(context, fp.flags());
        return fcc;
    }

    private long truncate(long a, int bits) {
        SoftFloat chopping = new SoftFloat(RULES, Rounding.TOWARD_ZERO);
        long integer = chopping.toInteger(unpack(a), bits);
        Fsr.record(context, chopping.flags());
        return integer;
    }

    private long round(Real value, long quadIndex) {
        Format format = formatOf(opcode.last());
        Format.Bits bits = fp.round(format, value);
        Fsr.record(context, fp.flags());
        if (format == Format.QUAD) {
            context.set((int) quadIndex, bits.high());
            context.set((int) quadIndex + 1, bits.low());
        }
        return bits.low();
    }

    /** All the sources of an instruction have one format, and its last argument but one is a source. */
    private Real unpack(long source) {
        Format format = formatOf(opcode.arguments().get(opcode.arguments().size() - 2));
        return format == Format.QUAD
                ? format.unpack(context.get((int) source), context.get((int) source + 1))
                : format.unpack(source);
    }

    private static Format formatOf(Argument argument) {
        return switch (argument.kind()) {
            case SINGLE -> Format.SINGLE;
            case DOUBLE -> Format.DOUBLE;
            default -> Format.QUAD;
        };
    }

    private static Real negate(Real value) {
        return value.isNan() ? value : value.negate();
    }

    private static Real halve(Real value) {
        return value.isFinite() ? Real.finite(value.negative(), value.significand(), value.exponent() - 1) : value;
    }

    private static final class SparcRules implements FloatRules {
        @Override
        public boolean tinyBeforeRounding() {
            return true;
        }

        @Override
        public Real defaultNan() {
            return Format.QUAD.unpack(Long.MAX_VALUE, -1);
        }

        /** A signaling NaN wins over a quiet one, and then rs2 over rs1. */
        @Override
        public Real chooseNan(Real a, Real b) {
            return b.isSignaling() || (b.isNan() && !a.isSignaling()) ? b : a;
        }
    }
}
