package dev.tdb.sparc.internal.linux;

import static dev.tdb.sparc.internal.state.Registers.O0;
import static dev.tdb.sparc.internal.state.Registers.O7;

import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Windows;
import java.nio.ByteBuffer;

/**
 * Enters and leaves signal handlers. A frame begins with a copy of the interrupted window and is followed by the
 * {@link FpuArea} and any {@link StrandedWindows}. Unwinders know the layouts, so they are the kernel's.
 */
abstract sealed class SignalFrames permits SignalFrames32, SignalFrames64 {
    private static final int ALIGNMENT = 16;

    private final Model model;

    /**
     * Where the parts that all frames have lie in one kind of frame.
     *
     * @param info what the handler's second argument points at
     * @param context what its third points at
     * @param fpu the pointer to the floating-point state
     * @param windows the pointer to the stranded windows
     * @param alternateStack the saved {@code stack_t}, in a real-time frame
     * @param size the whole
     */
    record Layout(int info, int context, int fpu, int windows, int alternateStack, int size) {}

    /** The first and last of the three words of a {@code stack_t}. */
    private record AlternateStack(long base, long size) {
        static AlternateStack of(Model model, byte[] bytes) {
            ByteBuffer stack = ByteBuffer.wrap(bytes);
            return model == Model.SPARC64
                    ? new AlternateStack(stack.getLong(0), stack.getLong(2 * Long.BYTES))
                    : new AlternateStack(
                            model.address(stack.getInt(0)), model.address(stack.getInt(2 * Integer.BYTES)));
        }

        boolean holds(long stackPointer) {
            return stackPointer > base && stackPointer - base <= size;
        }
    }

    SignalFrames(Model model) {
        this.model = model;
    }

    abstract boolean isRealTime(SignalFrame signal);

    abstract Layout layout(boolean realTime);

    /** Puts the registers and the mask in a frame that will lie at {@code address}, and returns the handler's %o7. */
    abstract long save(CpuState cpu, SignalFrame signal, ByteBuffer frame, long address);

    /** Sets the location and the registers outside the window from a frame, and returns its mask. */
    abstract long restore(CpuState cpu, ByteBuffer frame, boolean realTime);

    final void enter(Guest guest, SignalFrame signal) {
        CpuState cpu = guest.cpu();
        GuestMemory memory = guest.memory();
        Layout layout = layout(isRealTime(signal));
        StrandedWindows stranded = new StrandedWindows(model, cpu, memory);
        AlternateStack alternate = AlternateStack.of(model, signal.alternateStack());
        int strandedBytes = stranded.spillOthers(alternate.size() / 2);
        long top = signal.alternateTop() != 0 ? signal.alternateTop() : model.frameAddress(cpu.get(Registers.SP));
        long address = (top - layout.size() - FpuArea.SIZE - strandedBytes) & -ALIGNMENT;
        if (signal.alternateTop() == 0 && alternate.holds(top) && !alternate.holds(address)) {
            // A nested handler has used up the alternate stack, and what lies below is not stack.
            throw new GuestFault(GuestFault.Kind.UNMAPPED, 0, address);
        }
        long fpu = address + layout.size();

        ByteBuffer frame = ByteBuffer.allocate(layout.size());
        long returnAddress = save(cpu, signal, frame, address);
        if (isRealTime(signal)) {
            frame.put(layout.info(), signal.siginfo()).put(layout.alternateStack(), signal.alternateStack());
        }
        memory.write(address, frame.array(), 0, layout.size());
        new Windows(model).storeAt(cpu, memory, cpu.window(), address);
        FpuArea.save(cpu, memory, fpu);
        memory.store(address + layout.fpu(), model.wordSize(), fpu);
        if (strandedBytes != 0) {
            stranded.save(fpu + FpuArea.SIZE);
            memory.store(address + layout.windows(), model.wordSize(), fpu + FpuArea.SIZE);
        }

        Windows.discard(cpu);
        cpu.set(Registers.SP, address - model.stackBias());
        Registers.set(cpu, O0, signal.number());
        Registers.set(cpu, O0 + 1, address + layout.info());
        Registers.set(cpu, O0 + 2, address + layout.context());
        Registers.set(cpu, O7, returnAddress);
        cpu.jump(signal.handler());
    }

    /** Serves {@code sigreturn}. A bad frame leaves the registers as they were. */
    final long leave(SystemCall call, boolean realTime) {
        GuestMemory memory = call.memory();
        Layout layout = layout(realTime);
        CpuState cpu = new CpuState();
        cpu.copyFrom(call.cpu());
        long address = model.frameAddress(cpu.get(Registers.SP));
        long mask;
        try {
            ByteBuffer frame = ByteBuffer.allocate(layout.size());
            memory.read(address, frame.array(), 0, layout.size());
            mask = restore(cpu, frame, realTime);
            long fpu = memory.load(address + layout.fpu(), model.wordSize());
            if (fpu != 0) {
                FpuArea.restore(cpu, memory, fpu);
            }
            long stranded = memory.load(address + layout.windows(), model.wordSize());
            if (stranded != 0) {
                new StrandedWindows(model, cpu, memory).restore(stranded);
            }
            Windows.discard(cpu);
            new Windows(model).loadFrom(cpu, memory, model.frameAddress(cpu.get(Registers.SP)));
        } catch (GuestFault badFrame) {
            return call.force(SignalInfo.fromKernel(Signal.SIGSEGV));
        }
        if (address % ALIGNMENT != 0 || (cpu.pc() | cpu.npc()) % 4 != 0) {
            return call.force(SignalInfo.fromKernel(Signal.SIGSEGV));
        }
        call.cpu().copyFrom(cpu);
        call.setSignalMask(mask);
        if (realTime) {
            call.restoreAlternateStack(address + layout.alternateStack());
        }
        return SystemCall.NO_RESULT;
    }
}
