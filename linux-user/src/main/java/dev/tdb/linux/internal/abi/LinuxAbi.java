package dev.tdb.linux.internal.abi;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import org.jspecify.annotations.Nullable;

/**
 * Linux on one instruction set, found by {@link java.util.ServiceLoader}. Every provider is constructed at start-up, so
 * a constructor does no work. It holds no guest state: whatever a thread needs lives in its fixed registers.
 */
public interface LinuxAbi {
    /** Whether it runs ELF files with this {@code e_machine}, class (32 or 64) and byte order. */
    boolean accepts(int elfMachine, int bits, boolean bigEndian);

    Isa isa();

    /** The resource that holds its {@link AbiTable}, such as {@code /dev/tdb/sparc/sparc64.abi}. */
    String tableName();

    Platform platform();

    /** The platform of a program with these {@code e_flags}. */
    default Platform platformFor(int elfFlags) {
        return platform();
    }

    /** Sets up a zeroed thread for a new program. {@code stack} is 16-byte aligned and points at argc. */
    void start(CpuState thread, long entry, long stack);

    /** The address that the stack pointer stands for, without any bias. */
    long stackPointer(CpuState thread);

    /** The number of the system call at pc. */
    int callNumber(CpuState thread);

    /** One of its six arguments. The kernel cuts it to the ABI's width. */
    long callArgument(CpuState thread, int index);

    /** Puts a call's result, or if it failed the guest's positive errno, in the registers. The kernel moves the pc. */
    void setCallResult(CpuState thread, long value, boolean failed);

    /** Sets the second result of calls that have one, such as {@code pipe}. */
    void setSecondResult(CpuState thread, long value);

    /**
     * Finishes a clone. Both threads already stand after the call, the parent with the child's id as its result and the
     * child, a copy, with 0. A {@code stack} of 0 keeps the parent's. It may throw a fault.
     */
    void finishClone(CpuState parent, CpuState child, GuestMemory childMemory, long stack);

    /** Tells a thread that another runs before it does again. A debugger's stop alone is no such thing. */
    default void loseTurn(CpuState thread) {}

    void setThreadPointer(CpuState thread, long value);

    long threadPointer(CpuState thread);

    /** Builds the kernel's signal frame and points the thread at the handler. It may throw a fault. */
    void enterHandler(Guest guest, SignalFrame frame);

    /**
     * Serves a call that only this ABI has, or has in its own form, {@code sigreturn} among them. It is asked before
     * the common families, and a call that it answers once with {@link SystemCall#UNKNOWN} is not offered again.
     */
    long serve(SystemCall call);

    /**
     * Deals with any fault but a system call or lack of memory. It either serves it, moves the pc on and returns null,
     * or returns the signal to raise, with the pc where the handler should see it. A fault that it throws comes back
     * here once more. {@link SignalInfo#ofFault} gives the usual signal.
     */
    @Nullable
    SignalInfo handleFault(Guest guest, GuestFault fault);
}
