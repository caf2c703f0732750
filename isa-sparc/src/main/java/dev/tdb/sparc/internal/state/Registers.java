package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.CpuState;
import java.util.List;

/**
 * The layout of the registers. Ins, locals and outs are windowed registers 0 to 23, so that sliding the window by 16
 * turns the outs into ins. Each double has a fixed register; singles are the halves of the first sixteen.
 */
public final class Registers {
    public static final int G1 = 1;
    public static final int G7 = 7;
    public static final int O0 = 8;
    public static final int O7 = 15;
    public static final int L0 = 16;
    public static final int I0 = 24;
    public static final int I7 = 31;
    public static final int DOUBLES = 32;

    public static final Register SP = integer(14);
    public static final Register FP = integer(30);

    /** Without sign, as are the other registers narrower than 64 bits. */
    public static final Register Y = Register.fixed(8);

    public static final Register CC_A = Register.fixed(Ccr.A);
    public static final Register CC_B = Register.fixed(Ccr.B);
    public static final Register CC_KIND = Register.fixed(Ccr.KIND);
    public static final Register ASI = Register.fixed(12);
    /** How many windows have overflowed to the stack since the last flush, and are still there. */
    public static final Register UNSEEN_SPILLS = Register.fixed(20);

    public static final Register GSR = Register.fixed(Fsr.GSR);
    public static final Register FSR = Register.fixed(Fsr.CONTROL);
    public static final Register CEXC = Register.fixed(Fsr.CURRENT);

    private static final int FIRST_DOUBLE = 32;
    private static final List<String> SPECIAL_NAMES = List.of(
            "y", "cc.a", "cc.b", "cc.kind", "asi", "gsr", "fsr", "cexc", "fcc0", "fcc1", "fcc2", "fcc3", "spills");

    private Registers() {}

    /** Register r[number]. That of %g0 is never written. */
    public static Register integer(int number) {
        return number < O0 ? Register.fixed(number) : Register.windowed(mirror(number));
    }

    /** The register that holds %f{@code number}, a single or a double. */
    public static Register floating(int number) {
        return Register.fixed(FIRST_DOUBLE + number / 2);
    }

    public static Register fcc(int number) {
        return Register.fixed(Fsr.FCC + number);
    }

    public static long get(CpuState state, int number) {
        return number < O0 ? state.get(number) : state.getWindowed(state.window() + mirror(number));
    }

    public static void set(CpuState state, int number, long value) {
        if (number >= O0) {
            state.setWindowed(state.window() + mirror(number), value);
        } else if (number != 0) {
            state.set(number, value);
        }
    }

    public static int getSingle(CpuState state, int number) {
        return (int) (state.get(floating(number)) >>> shiftOfSingle(number));
    }

    public static void setSingle(CpuState state, int number, int value) {
        int shift = shiftOfSingle(number);
        long other = state.get(floating(number)) & ~(0xffffffffL << shift);
        state.set(floating(number), other | Integer.toUnsignedLong(value) << shift);
    }

    /** Where a single lies within its double. */
    public static int shiftOfSingle(int number) {
        return number % 2 == 0 ? Integer.SIZE : 0;
    }

    public static String integerName(int number) {
        return switch (number) {
            case 14 -> "%sp";
            case 30 -> "%fp";
            default -> "%" + "goli".charAt(number / 8) + number % 8;
        };
    }

    public static String name(Register register) {
        int index = register.index();
        if (register.bank() == Register.Bank.WINDOWED) {
            return integerName(mirror(index));
        }
        if (register.equals(Register.WINDOW)) {
            return "%cwp";
        }
        if (index < O0) {
            return integerName(index);
        }
        return index < FIRST_DOUBLE ? "%" + SPECIAL_NAMES.get(index - O0) : "%f" + 2 * (index - FIRST_DOUBLE);
    }

    /** Turns a register number into a windowed index, and back: the groups of eight are in opposite orders. */
    private static int mirror(int index) {
        return index ^ 24;
    }
}
