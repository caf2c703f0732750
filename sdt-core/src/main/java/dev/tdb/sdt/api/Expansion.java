package dev.tdb.sdt.api;

import java.util.List;
import java.util.function.LongConsumer;

/**
 * One matched instruction, and the ops being put in front of it. Guest state is exact there. A run that resumes at an
 * instruction which faulted or trapped runs these ops again.
 */
public interface Expansion extends Ops {
    /**
     * A load or store that the instruction is about to make.
     *
     * @param address where
     * @param size how many bytes
     * @param store whether it writes
     */
    record Access(Operand address, int size, boolean store) {}

    /** The address of the matched instruction. */
    long address();

    /** Emits the address calculations of the instruction's accesses, and returns them. */
    List<Access> accesses();

    /** Reads 1, 2, 4 or 8 bytes of guest memory without sign, unseen by watchpoints; branches if it is unreadable. */
    Operand peek(Operand address, int size, Label unreadable);

    /** Stops before the instruction, as a breakpoint does, if the comparison holds. Without a debugger it runs on. */
    void trapIf(Comparison comparison, Operand a, Operand b);

    /** Calls Java code with a value if the comparison holds. */
    void callIf(Comparison comparison, Operand a, Operand b, LongConsumer function, Operand argument);

    /** Drops the matched instruction, so that the ops emitted replace it. */
    void skip();
}
