package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.internal.cache.CacheAccess;
import dev.tdb.sdt.internal.compiled.Piece;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One address space with its translator and CPU. Its threads take turns on it. Only {@link #interrupt} may be called
 * from another host thread, and that thread should have a stack of {@link #STACK_BYTES}.
 */
public interface Machine {
    /** The compiler recurses over the blocks of a region, to a bounded depth that fits in this. */
    long STACK_BYTES = 16 << 20;

    Isa isa();

    GuestMemory memory();

    /** Runs at most {@code instructions}. A breakpoint at the first one stops it at once. */
    Stop run(CpuState thread, long instructions);

    /** Runs one instruction, passing any breakpoint or trap that stands before it. */
    Stop step(CpuState thread);

    /** How many instructions the last run or step completed. */
    long executed();

    /** Adds to its statistics an instruction that ended in a fault, and that the kernel has carried out. */
    void countTrap();

    /**
     * An instruction in the middle of a run.
     *
     * @param pc its address, which the thread's own pc need not be
     * @param executed how many the run has completed before it
     */
    record Position(long pc, long executed) {}

    /** That of the instruction whose production or access has called Java; null between runs. */
    @Nullable
    Position position();

    /** The cause of the last {@link Stop#FAULT}. */
    GuestFault fault();

    /** Ends the current run soon, or else the next one at once. Long runs are the fastest, so use this, not slices. */
    void interrupt();

    /**
     * A machine with a copy-on-write copy of this memory, and no instrumentation or debugger. It may share translations
     * with this one.
     */
    Machine fork();

    /**
     * Gives this machine, which nothing uses any more, a copy of another's memory as {@link #fork} would. It keeps its
     * productions, and the translations that are still true. False if history may still want it as it was.
     */
    boolean becomeForkOf(Machine parent);

    /** Has it share no translations from now on, so that its cache tells of it alone. */
    void keepApart();

    Mode mode();

    void setMode(Mode mode);

    /** Sets whether every access must be aligned to its size, whatever the ISA allows. A change flushes the cache. */
    void setStrictAlignment(boolean strict);

    /** Sets where its threads' call stacks are kept. A change may flush the cache. */
    void setFollowing(Following following);

    /** What keeps them, or null if they are not kept. */
    @Nullable
    CallFollower follower();

    Instrumentation instrumentation();

    /** Installs a production of tdb's own. It runs before any other that matches, and displaces none. */
    Instrumentation.Handle guard(Pattern pattern, Production production);

    /** Compiles a production to run by itself and tell whether it trapped. Registers are current only at a stop. */
    BooleanSupplier compile(Production production);

    /** The fragment cache, as the debug engine and reports use it. */
    CacheAccess cache();

    /** For each region that has the instruction at {@code pc}, its machine code for the wanted instructions. */
    List<List<Piece>> hostCode(long pc, LongPredicate wanted);
}
