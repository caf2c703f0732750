package dev.tdb.alpha.internal.isa;

import dev.tdb.sdt.internal.isa.Helper;

/** The motion video instructions, which work on the bytes or words of a register side by side. */
final class Multimedia {
    private static final Helper PERR = Helper.of("perr", (cpu, a, b, c) -> pixelError(a, b));
    private static final Helper PKLB = Helper.of("pklb", new Repack(32, 8));
    private static final Helper PKWB = Helper.of("pkwb", new Repack(16, 8));
    private static final Helper UNPKBL = Helper.of("unpkbl", new Repack(8, 32));
    private static final Helper UNPKBW = Helper.of("unpkbw", new Repack(8, 16));
    private static final Helper MINUB8 = Helper.of("minub8", new Extreme(8, false, false));
    private static final Helper MINSB8 = Helper.of("minsb8", new Extreme(8, true, false));
    private static final Helper MINUW4 = Helper.of("minuw4", new Extreme(16, false, false));
    private static final Helper MINSW4 = Helper.of("minsw4", new Extreme(16, true, false));
    private static final Helper MAXUB8 = Helper.of("maxub8", new Extreme(8, false, true));
    private static final Helper MAXSB8 = Helper.of("maxsb8", new Extreme(8, true, true));
    private static final Helper MAXUW4 = Helper.of("maxuw4", new Extreme(16, false, true));
    private static final Helper MAXSW4 = Helper.of("maxsw4", new Extreme(16, true, true));

    /** Moves the bytes of Rb that lie {@code from} bits apart to lie {@code to} bits apart. */
    private record Repack(int from, int to) implements Helper.Body {
        @Override
        public long apply(Helper.Context cpu, long a, long b, long c) {
            long result = 0;
            for (int i = 0; i < Long.SIZE / Math.max(from, to); i++) {
                result |= (b >>> (i * from) & 0xff) << (i * to);
            }
            return result;
        }
    }

    /** The lesser or greater of each pair of lanes. */
    private record Extreme(int bits, boolean signed, boolean greater) implements Helper.Body {
        @Override
        public long apply(Helper.Context cpu, long a, long b, long c) {
            long mask = (1L << bits) - 1;
            long sign = signed ? 1L << (bits - 1) : 0;
            long result = 0;
            for (int shift = 0; shift < Long.SIZE; shift += bits) {
                long x = (a >>> shift & mask) ^ sign;
                long y = (b >>> shift & mask) ^ sign;
                result |= ((greater ? Math.max(x, y) : Math.min(x, y)) ^ sign) << shift;
            }
            return result;
        }
    }

    private Multimedia() {}

    static Helper helper(Opcode opcode) {
        return switch (opcode) {
            case PERR -> PERR;
            case PKLB -> PKLB;
            case PKWB -> PKWB;
            case UNPKBL -> UNPKBL;
            case UNPKBW -> UNPKBW;
            case MINUB8 -> MINUB8;
            case MINSB8 -> MINSB8;
            case MINUW4 -> MINUW4;
            case MINSW4 -> MINSW4;
            case MAXUB8 -> MAXUB8;
            case MAXSB8 -> MAXSB8;
            case MAXUW4 -> MAXUW4;
            case MAXSW4 -> MAXSW4;
            default -> throw opcode.misplaced();
        };
    }

    private static long pixelError(long a, long b) {
        long sum = 0;
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            sum += Math.abs((a >>> shift & 0xff) - (b >>> shift & 0xff));
        }
        return sum;
    }
}
