package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;

/**
 * The integer condition codes. They are lazy: an instruction records its operands and a kind, and the flags are worked
 * out only if something asks. A logical result is recorded as itself minus zero.
 */
public final class Ccr {
    /** The kind whose first operand is %ccr itself. */
    public static final int FLAGS = 0;

    public static final int DIFFERENCE = 1;
    public static final int SUM = 2;

    public static final int CARRY = 1;
    public static final int OVERFLOW = 2;
    public static final int ZERO = 4;
    public static final int NEGATIVE = 8;
    /** %xcc lies this far above %icc. */
    public static final int XCC_SHIFT = 4;

    static final int A = 9;
    static final int B = 10;
    static final int KIND = 11;

    private Ccr() {}

    public static int get(CpuState state) {
        return evaluate(state.get(A), state.get(B), state.get(KIND));
    }

    public static void set(CpuState state, long value) {
        state.set(A, value & 0xff);
        state.set(KIND, FLAGS);
    }

    private static int evaluate(long a, long b, long kind) {
        if (kind == FLAGS) {
            return (int) a;
        }
        return kind == SUM ? ofSum(a, b, a + b) : ofDifference(a, b, a - b);
    }

    /** The flags of {@code a + b}, where the sum may include a carry. */
    public static int ofSum(long a, long b, long sum) {
        return pack(sum, (a ^ sum) & (b ^ sum), (a & b) | ((a | b) & ~sum));
    }

    public static int ofDifference(long a, long b, long difference) {
        return pack(difference, (a ^ b) & (a ^ difference), (~a & b) | ((~a | b) & difference));
    }

    /** Whether a Bicc condition holds of the four flags in the low bits. */
    public static boolean holds(int condition, int flags) {
        boolean carry = (flags & CARRY) != 0;
        boolean overflow = (flags & OVERFLOW) != 0;
        boolean zero = (flags & ZERO) != 0;
        boolean negative = (flags & NEGATIVE) != 0;
        boolean plain = switch (condition & 7) {
            case 0 -> false;
            case 1 -> zero;
            case 2 -> zero || negative != overflow;
            case 3 -> negative != overflow;
            case 4 -> carry || zero;
            case 5 -> carry;
            case 6 -> negative;
            default -> overflow;
        };
        return plain != (condition >= 8);
    }

    private static int pack(long result, long overflows, long carries) {
        return flags(result, overflows, carries) << XCC_SHIFT | flags(result << 32, overflows << 32, carries << 32);
    }

    private static int flags(long result, long overflows, long carries) {
        return (int) ((result >>> 63) << 3 | (overflows >>> 63) << 1 | carries >>> 63) | (result == 0 ? ZERO : 0);
    }
}
