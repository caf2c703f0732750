package dev.tdb.sparc.internal.vis;

import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Opcode;

/** The instructions that work out masks and addresses. */
public final class Addressing {
    private static final int MAX_ARRAY_SIZE = 5;

    private Addressing() {}

    /** The code of an instruction. Its third argument has the bits of an address set. */
    public static Helper.Body body(Opcode opcode) {
        return switch (opcode) {
            case EDGE8CC, EDGE8N -> edge(1, false);
            case EDGE8LCC, EDGE8LN -> edge(1, true);
            case EDGE16CC, EDGE16N -> edge(2, false);
            case EDGE16LCC, EDGE16LN -> edge(2, true);
            case EDGE32CC, EDGE32N -> edge(4, false);
            case EDGE32LCC, EDGE32LN -> edge(4, true);
            case ARRAY8 -> array(1);
            case ARRAY16 -> array(2);
            case ARRAY32 -> array(4);
            case CMASK8 -> conditionalMask(1);
            case CMASK16 -> conditionalMask(2);
            case CMASK32 -> conditionalMask(4);
            default -> throw new IllegalArgumentException(opcode.name());
        };
    }

    /** The partial store mask for the lanes from one address to another, or to the end of its doubleword. */
    private static Helper.Body edge(int size, boolean little) {
        int lanes = Long.BYTES / size;
        return (context, from, to, addressBits) -> {
            boolean sameDoubleword = ((from ^ to) & addressBits & ~7) == 0;
            int last = sameDoubleword ? (int) (to & 7) / size : lanes - 1;
            long mask = 0;
            for (int i = (int) (from & 7) / size; i <= last; i++) {
                mask |= 1L << (little ? i : lanes - 1 - i);
            }
            return mask;
        };
    }

    /** The offset of a point in a three-dimensional array that is stored in blocks. */
    private static Helper.Body array(int elementSize) {
        return (context, point, dimension, unused) -> {
            int n = (int) Math.min(dimension & 7, MAX_ARRAY_SIZE);
            long x = point >>> 11;
            long y = point >>> 33;
            long z = point >>> 55;
            long lower = bits(x, 0, 2) | bits(y, 0, 2) << 2 | bits(z, 0, 1) << 4;
            long middle = bits(x, 2, 4) | bits(y, 2, 4) << 4 | bits(z, 1, 4) << 8;
            long upper = bits(x, 6, n) | bits(y, 6, n) << n | bits(z, 5, 4) << (2 * n);
            return (lower | middle << 5 | upper << 17) * elementSize;
        };
    }

    /** The BSHUFFLE mask that takes a lane from rs1 where a comparison's bit is set, and else from rs2. */
    private static Helper.Body conditionalMask(int size) {
        return (context, comparison, b, c) -> {
            long mask = 0;
            for (int i = 0; i < Long.BYTES; i++) {
                mask |= ((bits(comparison, i / size, 1) != 0 ? 7L : 15L) - i) << (4 * i);
            }
            return mask;
        };
    }

    private static long bits(long value, int position, int width) {
        return (value >>> position) & ((1L << width) - 1);
    }
}
