package dev.tdb.alpha.internal.linux;

import static dev.tdb.alpha.internal.state.Registers.A0;
import static dev.tdb.alpha.internal.state.Registers.A3;
import static dev.tdb.alpha.internal.state.Registers.A4;
import static dev.tdb.alpha.internal.state.Registers.FPCR;
import static dev.tdb.alpha.internal.state.Registers.LOCK;
import static dev.tdb.alpha.internal.state.Registers.SP;
import static dev.tdb.alpha.internal.state.Registers.UNIQUE;
import static dev.tdb.alpha.internal.state.Registers.V0;

import dev.tdb.alpha.internal.isa.AlphaIsa;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ABI of {@code alpha-linux-gnu}. */
public final class AlphaLinux implements LinuxAbi {
    private static final int EM_ALPHA = 0x9026;
    /** Programs are linked to start here, and the stack lies just below. */
    private static final long PROGRAM_BASE = 0x1_2000_0000L;

    private static final long LOADER_BASE = 0x100_4000_0000L;
    private static final long ADDRESS_LIMIT = 1L << 42;

    /** Set by {@code ld -taso}, for programs that keep pointers in 32 bits. */
    private static final int EF_ALPHA_32BIT = 1;

    private static final long LOW_STACK_TOP = 1L << 31;
    private static final long LOW_PIE_BASE = 0x1200_0000L;

    /**
     * {@code AT_L1I_CACHESHAPE} and the next three. A shape is the size, the line's logarithm and the ways: two-way
     * caches of 64 KiB, a direct one of 4 MiB, all with lines of 64 bytes, and no third level.
     */
    private static final List<Long> CACHE_SHAPES = List.of(34L, 0x1_0062L, 35L, 0x1_0062L, 36L, 0x40_0061L, 37L, -1L);

    private static final String CPU_INFO = """
            cpu\t\t\t: Alpha
            cpu model\t\t: EV67
            page size [bytes]\t: 8192
            cpus detected\t\t: 1
            cpus active\t\t: 1
            """;

    @Override
    public boolean accepts(int elfMachine, int bits, boolean bigEndian) {
        return elfMachine == EM_ALPHA && bits == Long.SIZE && !bigEndian;
    }

    @Override
    public Isa isa() {
        return AlphaIsa.INSTANCE;
    }

    @Override
    public String tableName() {
        return "/dev/tdb/alpha/alpha.abi";
    }

    @Override
    public Platform platform() {
        return platformFor(0);
    }

    @Override
    public Platform platformFor(int elfFlags) {
        boolean low = (elfFlags & EF_ALPHA_32BIT) != 0;
        return new Platform(
                "alpha",
                "ev67",
                AlphaIsa.FEATURES,
                low ? LOW_STACK_TOP : PROGRAM_BASE,
                low ? LOW_PIE_BASE : PROGRAM_BASE,
                low ? LOW_PIE_BASE : LOADER_BASE,
                ADDRESS_LIMIT,
                low,
                CACHE_SHAPES,
                CPU_INFO,
                List.of("/usr/alpha-linux-gnu"),
                "lib");
    }

    @Override
    public void start(CpuState thread, long entry, long stack) {
        thread.set(SP, stack);
        thread.set(FPCR, Fpcr.ROUND_TO_NEAREST);
        IeeeControl.write(thread, 0);
        thread.jump(entry & -Isa.INSTRUCTION_SIZE);
    }

    @Override
    public long stackPointer(CpuState thread) {
        return thread.get(SP);
    }

    @Override
    public int callNumber(CpuState thread) {
        long number = thread.get(V0);
        return number == (int) number ? (int) number : -1;
    }

    @Override
    public long callArgument(CpuState thread, int index) {
        return thread.get(A0 + index);
    }

    @Override
    public void setCallResult(CpuState thread, long value, boolean failed) {
        thread.set(V0, value);
        thread.set(A3, failed ? 1 : 0);
        loseTurn(thread);
    }

    @Override
    public void setSecondResult(CpuState thread, long value) {
        thread.set(A4, value);
    }

    /** As in OSF/1, the second result tells the child from the parent. */
    @Override
    public void finishClone(CpuState parent, CpuState child, GuestMemory childMemory, long stack) {
        setSecondResult(parent, 0);
        setSecondResult(child, 1);
        if (stack != 0) {
            child.set(SP, stack);
        }
    }

    @Override
    public void loseTurn(CpuState thread) {
        thread.set(LOCK, 0);
    }

    @Override
    public void setThreadPointer(CpuState thread, long value) {
        thread.set(UNIQUE, value);
    }

    @Override
    public long threadPointer(CpuState thread) {
        return thread.get(UNIQUE);
    }

    @Override
    public void enterHandler(Guest guest, SignalFrame frame) {
        SignalFrames.enter(guest, frame);
        loseTurn(guest.cpu());
    }

    @Override
    public long serve(SystemCall call) {
        return new AlphaCalls(call).serve();
    }

    @Override
    public @Nullable SignalInfo handleFault(Guest guest, GuestFault fault) {
        return Traps.handle(guest, fault);
    }
}
