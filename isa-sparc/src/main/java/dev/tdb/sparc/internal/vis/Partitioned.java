package dev.tdb.sparc.internal.vis;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Opcode;
import java.util.function.LongBinaryOperator;

/** The instructions that work on lanes. Those on singles are those on doubles, with the upper lanes thrown away. */
public final class Partitioned {
    private Partitioned() {}

    /** Computes one lane of a result from the whole sources. */
    @FunctionalInterface
    private interface Lane {
        long compute(int i, long a, long b, long gsr);
    }

    /** The code of an instruction. It takes the sources and then %gsr. */
    public static Helper.Body body(Opcode opcode) {
        return switch (opcode) {
            case FPADD16, FPADD16S -> each(16, (x, y) -> x + y);
            case FPADD32 -> each(32, (x, y) -> x + y);
            case FPSUB16, FPSUB16S -> each(16, (x, y) -> x - y);
            case FPSUB32 -> each(32, (x, y) -> x - y);
            case FPADDS16, FPADDS16S -> each(16, (x, y) -> saturate(x + y, 16));
            case FPADDS32, FPADDS32S -> each(32, (x, y) -> saturate(x + y, 32));
            case FPSUBS16, FPSUBS16S -> each(16, (x, y) -> saturate(x - y, 16));
            case FPSUBS32, FPSUBS32S -> each(32, (x, y) -> saturate(x - y, 32));
            case FSLL16 -> each(16, (x, y) -> x << (y & 15));
            case FSLL32 -> each(32, (x, y) -> x << (y & 31));
            case FSLAS16 -> each(16, (x, y) -> saturate(x << (y & 15), 16));
            case FSLAS32 -> each(32, (x, y) -> saturate(x << (y & 31), 32));
            case FSRL16 -> each(16, (x, y) -> unsigned(x, 16, 0) >> (y & 15));
            case FSRL32 -> each(32, (x, y) -> unsigned(x, 32, 0) >> (y & 31));
            case FSRA16 -> each(16, (x, y) -> x >> (y & 15));
            case FSRA32 -> each(32, (x, y) -> x >> (y & 31));
            case FMEAN16 -> each(16, (x, y) -> (x + y + 1) >> 1);
            case FCHKSM16 -> each(16, (x, y) -> x + y + ((unsigned(x, 16, 0) + unsigned(y, 16, 0)) >> 16));

            case FPCMPEQ16 -> compare(16, Comparison.EQ);
            case FPCMPNE16 -> compare(16, Comparison.NE);
            case FPCMPLE16 -> compare(16, Comparison.LE);
            case FPCMPGT16 -> compare(16, Comparison.GT);
            case FPCMPEQ32 -> compare(32, Comparison.EQ);
            case FPCMPNE32 -> compare(32, Comparison.NE);
            case FPCMPLE32 -> compare(32, Comparison.LE);
            case FPCMPGT32 -> compare(32, Comparison.GT);
            case FPCMPUEQ8 -> compare(8, Comparison.EQ);
            case FPCMPUNE8 -> compare(8, Comparison.NE);
            case FPCMPULE8 -> compare(8, Comparison.LEU);
            case FPCMPUGT8 -> compare(8, Comparison.GTU);

            case FMUL8X16 -> build(16, (i, a, b, gsr) -> round(unsigned(a, 8, i) * signed(b, 16, i), 8));
            case FMUL8X16AU -> build(16, (i, a, b, gsr) -> round(unsigned(a, 8, i) * signed(b, 16, 1), 8));
            case FMUL8X16AL -> build(16, (i, a, b, gsr) -> round(unsigned(a, 8, i) * signed(b, 16, 0), 8));
            case FMUL8SUX16 -> each(16, (x, y) -> round((x >> 8) * y, 8));
            case FMUL8ULX16 -> each(16, (x, y) -> round((x & 0xff) * y, 16));
            case FMULD8SUX16 -> build(32, (i, a, b, gsr) -> (signed(a, 16, i) & ~0xff) * signed(b, 16, i));
            case FMULD8ULX16 -> build(32, (i, a, b, gsr) -> unsigned(a, 8, 2 * i) * signed(b, 16, i));

            case FEXPAND -> build(16, (i, a, b, gsr) -> unsigned(a, 8, i) << 4);
            case FPMERGE -> build(16, (i, a, b, gsr) -> unsigned(a, 8, i) << 8 | unsigned(b, 8, i));
            case FPACK16 -> build(8, (i, a, b, gsr) -> pixel(signed(a, 16, i % 4) << (scale(gsr) & 15) >> 7));
            case FPACK32 ->
                build(32, (i, a, b, gsr) -> signed(a, 32, i) << 8 | pixel(signed(b, 32, i) << scale(gsr) >> 23));
            case FPACKFIX -> build(16, (i, a, b, gsr) -> saturate(signed(a, 32, i % 2) << scale(gsr) >> 16, 16));
            case BSHUFFLE -> build(8, (i, a, b, gsr) -> pick(a, b, (int) unsigned(gsr, 4, 8 + i)));
            case PDIST, PDISTN -> (context, a, b, gsr) -> distance(a, b);
            default -> throw new IllegalArgumentException(opcode.name());
        };
    }

    /** Applies an operator to each pair of lanes, taken with their sign. */
    private static Helper.Body each(int width, LongBinaryOperator operator) {
        return build(width, (i, a, b, gsr) -> operator.applyAsLong(signed(a, width, i), signed(b, width, i)));
    }

    private static Helper.Body build(int width, Lane lane) {
        return (context, a, b, gsr) -> {
            long result = 0;
            for (int i = 0; i < Long.SIZE / width; i++) {
                result |= unsigned(lane.compute(i, a, b, gsr), width, 0) << (width * i);
            }
            return result;
        };
    }

    /** Gives a bit for each lane. Extending the sign keeps the order of lanes, with sign or without. */
    private static Helper.Body compare(int width, Comparison comparison) {
        return (context, a, b, gsr) -> {
            long result = 0;
            for (int i = 0; i < Long.SIZE / width; i++) {
                result |= comparison.test(signed(a, width, i), signed(b, width, i)) ? 1L << i : 0;
            }
            return result;
        };
    }

    private static long distance(long a, long b) {
        long sum = 0;
        for (int i = 0; i < Long.BYTES; i++) {
            sum += Math.abs(unsigned(a, 8, i) - unsigned(b, 8, i));
        }
        return sum;
    }

    /** One of the sixteen bytes of two registers, counted from the most significant. */
    private static long pick(long a, long b, int index) {
        return unsigned(index < 8 ? a : b, 8, 7 - index % 8);
    }

    private static long scale(long gsr) {
        return (gsr >> 3) & 31;
    }

    private static long round(long value, int dropped) {
        return (value + (1L << (dropped - 1))) >> dropped;
    }

    private static long pixel(long value) {
        return Math.max(0, Math.min(value, 0xff));
    }

    private static long saturate(long value, int width) {
        long least = -1L << (width - 1);
        return Math.max(least, Math.min(value, ~least));
    }

    private static long signed(long value, int width, int lane) {
        return value << (Long.SIZE - width * (lane + 1)) >> (Long.SIZE - width);
    }

    private static long unsigned(long value, int width, int lane) {
        return (value >>> (width * lane)) & ((1L << width) - 1);
    }
}
