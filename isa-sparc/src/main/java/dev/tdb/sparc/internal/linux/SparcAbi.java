package dev.tdb.sparc.internal.linux;

import static dev.tdb.sparc.internal.state.Registers.G1;
import static dev.tdb.sparc.internal.state.Registers.G7;
import static dev.tdb.sparc.internal.state.Registers.O0;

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
import dev.tdb.sparc.internal.SparcIsa;
import dev.tdb.sparc.internal.asi.Asi;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Windows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the two ABIs share. A call has its number in %g1 and its arguments in the outs, and fails with carry set. */
abstract sealed class SparcAbi implements LinuxAbi permits Sparc32Abi, Sparc64Abi {
    /** FLUSH, STBAR, SWAP, MULDIV, V9, MUL32, DIV32, FSMULD, V8PLUS, POPC, VIS, VIS2, FMAF and VIS3. */
    private static final long HARDWARE_CAPABILITIES = 0x37f1f;

    private static final long STACK_TOP = 0xf000_0000L;

    private static final String CPU_INFO = """
            cpu\t\t: TI UltraSparc II  (BlackBird)
            fpu\t\t: UltraSparc II integrated FPU
            type\t\t: sun4u
            ncpus probed\t: 1
            ncpus active\t: 1
            """;
    private static final int BOTH_CARRIES = Ccr.CARRY | Ccr.CARRY << Ccr.XCC_SHIFT;

    private final Model model;
    private final Isa isa;

    SparcAbi(Model model) {
        this.model = model;
        this.isa = new SparcIsa(model);
    }

    abstract SignalFrames signalFrames();

    static Platform platform(String machine, long pieBase, long addressLimit, String libraryFolder) {
        List<String> sysroots = List.of("/usr/sparc64-linux-gnu");
        return new Platform(
                machine,
                "",
                HARDWARE_CAPABILITIES,
                STACK_TOP,
                pieBase,
                pieBase,
                addressLimit,
                false,
                List.of(),
                CPU_INFO,
                sysroots,
                libraryFolder);
    }

    @Override
    public Isa isa() {
        return isa;
    }

    @Override
    public String tableName() {
        return model == Model.SPARC64 ? "/dev/tdb/sparc/sparc64.abi" : "/dev/tdb/sparc/sparc32.abi";
    }

    @Override
    public void start(CpuState thread, long entry, long stack) {
        thread.jump(entry);
        thread.set(Registers.SP, stack - new Windows(model).saveAreaBytes() - model.stackBias());
        thread.set(Registers.ASI, Asi.PRIMARY_NO_FAULT);
    }

    @Override
    public long stackPointer(CpuState thread) {
        return model.frameAddress(thread.get(Registers.SP));
    }

    @Override
    public int callNumber(CpuState thread) {
        return (int) Registers.get(thread, G1);
    }

    @Override
    public long callArgument(CpuState thread, int index) {
        return Registers.get(thread, O0 + index);
    }

    @Override
    public void setCallResult(CpuState thread, long value, boolean failed) {
        Registers.set(thread, O0, value);
        Ccr.set(thread, (Ccr.get(thread) & ~BOTH_CARRIES) | (failed ? BOTH_CARRIES : 0));
    }

    @Override
    public void setSecondResult(CpuState thread, long value) {
        Registers.set(thread, O0 + 1, value);
    }

    /** %o1 tells the child from the parent. A child on a new stack must never spill its parent's windows. */
    @Override
    public void finishClone(CpuState parent, CpuState child, GuestMemory childMemory, long stack) {
        setSecondResult(parent, 0);
        setSecondResult(child, 1);
        if (stack != 0) {
            Windows.discard(child);
            child.set(Registers.SP, stack);
        }
    }

    @Override
    public void setThreadPointer(CpuState thread, long value) {
        Registers.set(thread, G7, value);
    }

    @Override
    public long threadPointer(CpuState thread) {
        return model.address(Registers.get(thread, G7));
    }

    @Override
    public void enterHandler(Guest guest, SignalFrame frame) {
        signalFrames().enter(guest, frame);
    }

    @Override
    public long serve(SystemCall call) {
        return switch (call.name()) {
            case "rt_sigreturn" -> signalFrames().leave(call, true);
            case "sigreturn" -> model == Model.SPARC32 ? signalFrames().leave(call, false) : SystemCall.UNKNOWN;
            case "sigaction" -> model == Model.SPARC32 ? SparcCalls.oldSigaction(call) : SystemCall.UNKNOWN;
            default -> SparcCalls.serve(call);
        };
    }

    @Override
    public @Nullable SignalInfo handleFault(Guest guest, GuestFault fault) {
        return new TrapHandler(model, guest).handle(fault);
    }
}
