package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.internal.memory.GuestMemory;
import org.jspecify.annotations.Nullable;

/**
 * What walking a stack needs beside the compiler's rules, when no calls were followed. DWARF numbers the integer
 * registers as {@link DebugView} does.
 */
public interface Unwinding {
    int stackPointer();

    /** Whether a rule can depend on a register that a callee saved. Others need not be recovered. */
    boolean matters(int register);

    /** How far a frame's address is above the stack pointer that stands for it. */
    default long stackBias() {
        return 0;
    }

    /** The call instruction that left this value in a link register. */
    long callOf(long link);

    /** Where that call returns. */
    long returnOf(long link);

    /**
     * A quick guess at the calls that a thread at a function's entry is in, for a machine whose frames are mostly
     * alike. It fills an array from index 1 on, and returns where it has got to.
     */
    default int guessCalls(CpuState state, GuestMemory memory, long[] calls) {
        return 1;
    }

    /** The position of the windowed register that has yet to be stored at an address of the stack, or -1. */
    default int unspilled(CpuState state, long address) {
        return unspilled(state, address, state.window());
    }

    /** The same among the windows from that with some position outwards. */
    default int unspilled(CpuState state, long address, int from) {
        return -1;
    }

    /** The way to the interrupted code, if an address is in the code that returns from a signal handler; else null. */
    @Nullable
    FrameRule signalRule(GuestMemory memory, long pc);

    /** The rule for an instruction that is about to run, given the compiler's or a guess: both fail in epilogues. */
    FrameRule inEpilogue(GuestMemory memory, long pc, FrameRule usual);

    /**
     * The likely rule where no compiler left one: at a call that is in progress, or else at any address at all.
     *
     * @param function where the function starts, or 0 if that is not known
     */
    FrameRule guessRule(GuestMemory memory, long pc, long function, boolean isCalling);
}
