package dev.tdb.alpha.internal.state;

import java.util.List;

/** The numbers of the fixed registers. Up to {@link #FPCR} they are gdb's numbers too. */
public final class Registers {
    public static final int V0 = 0;
    public static final int FP = 15;
    public static final int A0 = 16;
    public static final int A1 = 17;
    public static final int A2 = 18;
    public static final int A3 = 19;
    public static final int A4 = 20;
    public static final int RA = 26;
    /** The procedure value: a function finds its own address here. */
    public static final int PV = 27;

    public static final int SP = 30;
    /** In both banks this number reads as 0 and ignores writes. It has no storage. */
    public static final int ZERO = 31;

    public static final int F0 = 32;
    public static final int FPCR = 63;
    /** The thread pointer. */
    public static final int UNIQUE = 64;
    /** The trap enables and mappings of the kernel's IEEE control word. Its status bits are those of the FPCR. */
    public static final int IEEE_CONTROL = 65;
    /** The last byte of the block that a load-locked has reserved, or 0. */
    public static final int LOCK = 66;
    /** The flag of {@code rc} and {@code rs}. */
    public static final int INTERRUPT_FLAG = 67;

    private static final List<String> INTEGER_NAMES = List.of(
            "v0", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7", "s0", "s1", "s2", "s3", "s4", "s5", "fp", "a0", "a1",
            "a2", "a3", "a4", "a5", "t8", "t9", "t10", "t11", "ra", "t12", "at", "gp", "sp", "zero");
    private static final List<String> CONTROL_NAMES = List.of("fpcr", "unique", "ieee", "lock", "intr");

    private Registers() {}

    public static String name(int number) {
        if (number < F0) {
            return INTEGER_NAMES.get(number);
        }
        return number < FPCR ? "f" + (number - F0) : CONTROL_NAMES.get(number - FPCR);
    }
}
