package dev.tdb.linux.internal.abi;

import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** A thread that is in the kernel, as its ABI sees it. Signal masks are the guest's: bit n - 1 is its signal n. */
public interface Guest {
    CpuState cpu();

    GuestMemory memory();

    AbiTable table();

    /** Whether the run replays a recording that was made with this quirk. */
    boolean has(Quirk quirk);

    /** How many instructions have run: the same in a replay, and so fit for a cycle counter. */
    long instructions();

    long signalMask();

    /** Sets the blocked signals, leaving out those that cannot be blocked. */
    void setSignalMask(long mask);

    /** Sets the alternate stack from a {@code stack_t} in a signal frame. As in Linux, a bad one is ignored. */
    void restoreAlternateStack(long address);

    Unaligned unaligned();

    /** The choice passes to children, and to programs for the same ABI. */
    void setUnaligned(Unaligned choice);
}
