package dev.tdb.alpha.internal.fp;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.fp.Rounding;
import java.util.List;

/** The fields of a floating-point operate instruction. */
public final class FloatWord {
    static final int ADD = 0;
    static final int SUBTRACT = 1;
    static final int MULTIPLY = 2;
    static final int DIVIDE = 3;
    static final int UNORDERED = 4;
    static final int EQUAL = 5;
    static final int LESS = 6;
    static final int LESS_OR_EQUAL = 7;
    static final int VAX_ROOT = 10;
    static final int IEEE_ROOT = 11;
    /** To S or F, or from S to T. */
    static final int TO_NARROW = 12;

    static final int TO_D = 13;
    static final int TO_INTEGER = 15;

    static final int FROM_NARROW = 0;
    static final int FROM_D = 1;
    static final int FROM_INTEGER = 3;

    /** What a comparison that holds writes: 2.0 as a T, 0.5 as a G. */
    static final long TRUE = 0x4000_0000_0000_0000L;

    /** By their number in the FPCR. All but the last have the same one as a qualifier. */
    static final List<Rounding> ROUNDINGS =
            List.of(Rounding.TOWARD_ZERO, Rounding.DOWN, Rounding.NEAREST_EVEN, Rounding.UP);

    private static final int CHOPPED = 0;
    private static final int MINUS = 1;
    private static final int NORMAL = 2;
    private static final int DYNAMIC = 3;

    private FloatWord() {}

    /** The /S qualifier. */
    public static boolean completes(long word) {
        return (word & 0x8000) != 0;
    }

    /** The /I qualifier. */
    public static boolean trapsInexact(long word) {
        return (word & 0x6000) == 0x6000;
    }

    /** The /U qualifier, which is /V where the result is an integer. */
    public static boolean trapsRange(long word) {
        return (word & 0x2000) != 0;
    }

    /** Whether the rounding is to nearest, at least while the FPCR says so. */
    static boolean mayRoundToNearest(long word) {
        return roundingField(word) >= NORMAL;
    }

    static boolean roundsDynamically(long word) {
        return roundingField(word) == DYNAMIC;
    }

    /** The rounding qualifier as an assembler writes it. */
    public static String roundingSuffix(long word) {
        return switch (roundingField(word)) {
            case CHOPPED -> "c";
            case MINUS -> "m";
            case NORMAL -> "";
            default -> "d";
        };
    }

    static Rounding rounding(long word, long fpcr) {
        return ROUNDINGS.get(roundsDynamically(word) ? (int) (fpcr >>> Fpcr.ROUNDING_SHIFT) & 3 : roundingField(word));
    }

    static int operation(long word) {
        return (int) word >> 5 & 15;
    }

    static boolean isComparison(long word) {
        return operation(word) >= UNORDERED && operation(word) <= LESS_OR_EQUAL;
    }

    static int source(long word) {
        return (int) word >> 9 & 3;
    }

    /** {@code cvtst} is encoded as {@code cvtts} with a trap mode that means nothing there. */
    static boolean isWidening(long word) {
        return operation(word) == TO_NARROW && (word & 0x6000) == 0x4000 && source(word) != FROM_INTEGER;
    }

    /** Whether the result is an S or an F, for any instruction but {@code cvtst}. */
    static boolean givesNarrow(long word) {
        return source(word) == FROM_NARROW || operation(word) == TO_NARROW;
    }

    static int target(long word) {
        return Registers.F0 + ((int) word & 31);
    }

    static int roundingField(long word) {
        return (int) word >> 11 & 3;
    }
}
