package dev.tdb.cli.instructions;

import java.util.Random;

/** Random values that lie, more often than not, where arithmetic changes its behaviour. */
final class EdgeCases {
    private static final int[] WIDTHS = {0, 0, 1, 5, 6, 7, 8, 15, 16, 31, 31, 32, 32, 63, 63};

    private EdgeCases() {}

    static long integer(Random random) {
        long nearPower = (1L << WIDTHS[random.nextInt(WIDTHS.length)]) + random.nextInt(3) - 1;
        return switch (random.nextInt(8)) {
            case 0, 1 -> nearPower;
            case 2 -> -nearPower;
            case 3 -> random.nextLong() << 32 | (nearPower & 0xffffffffL);
            case 4 -> random.nextLong() >> random.nextInt(Long.SIZE);
            case 5 -> random.nextInt(9) - 4;
            default -> random.nextLong();
        };
    }

    static long singleBits(Random random) {
        return ieee(random, 8, 23);
    }

    static long doubleBits(Random random) {
        return ieee(random, 11, 52);
    }

    /** An encoded number: zero, subnormal, infinite, NaN, or near one, a limit of the format or of an integer. */
    static long ieee(Random random, int exponentBits, int fractionBits) {
        long top = (1L << exponentBits) - 1;
        long bias = top / 2;
        long exponent = switch (random.nextInt(12)) {
            case 0 -> 0;
            case 1 -> top;
            case 2 -> 1 + random.nextInt(2);
            case 3 -> top - 1 - random.nextInt(2);
            case 4 -> bias + 30 + random.nextInt(3) + 32L * random.nextInt(2);
            case 5 -> random.nextLong(top);
            default -> bias + random.nextInt(7) - 3;
        };
        long fraction = switch (random.nextInt(6)) {
            case 0, 1 -> 0;
            case 2 -> random.nextBoolean() ? -1 : 1;
            case 3 -> random.nextLong() << (fractionBits - 4);
            default -> random.nextLong();
        };
        long sign = random.nextInt(2);
        return (sign << exponentBits | exponent) << fractionBits | (fraction & ((1L << fractionBits) - 1));
    }
}
