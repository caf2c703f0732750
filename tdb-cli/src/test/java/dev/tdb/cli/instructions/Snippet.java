package dev.tdb.cli.instructions;

import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Code that {@code run_snippet} jumps to, with the way to make states for it and to judge qemu's results. */
interface Snippet {
    /** The row of the decode table that it tests. */
    String name();

    /** The words, ending with the jump back to the runner. */
    List<Integer> code();

    /** Sets the registers of a trial. Its memory is already random. */
    void prepare(State state, Random random);

    /** Why qemu is no judge of a trial that starts from this state, if it is none. qemu does not run such a trial. */
    default Optional<String> qemuFlaw(State before) {
        return Optional.empty();
    }

    /** The bits of a register in which qemu may differ: those that the manual leaves open or that qemu gets wrong. */
    default long looseBits(int register, State before) {
        return 0;
    }
}
