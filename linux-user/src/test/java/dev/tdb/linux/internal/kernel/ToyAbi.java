package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteOrder;
import java.util.List;

/** An ABI without instructions: a test puts a call in the registers, and the kernel serves it. */
final class ToyAbi implements LinuxAbi, Isa {
    static final int NUMBER = 0;
    static final int FIRST_ARGUMENT = 1;
    static final int RESULT = 7;

    @Override
    public boolean accepts(int elfMachine, int bits, boolean bigEndian) {
        return true;
    }

    @Override
    public Isa isa() {
        return this;
    }

    @Override
    public String tableName() {
        return "/dev/tdb/linux/toy.abi";
    }

    @Override
    public Platform platform() {
        return new Platform("toy", "", 0, 1L << 31, 1 << 20, 1 << 20, 1L << 32, false, List.of(), "", List.of(), "lib");
    }

    @Override
    public void start(CpuState thread, long entry, long stack) {
        thread.jump(entry);
    }

    @Override
    public long stackPointer(CpuState thread) {
        return 0;
    }

    @Override
    public int callNumber(CpuState thread) {
        return (int) thread.get(NUMBER);
    }

    @Override
    public long callArgument(CpuState thread, int index) {
        return thread.get(FIRST_ARGUMENT + index);
    }

    @Override
    public void setCallResult(CpuState thread, long value, boolean failed) {
        thread.set(RESULT, failed ? -value : value);
    }

    @Override
    public void setSecondResult(CpuState thread, long value) {}

    @Override
    public void finishClone(CpuState parent, CpuState child, GuestMemory childMemory, long stack) {}

    @Override
    public void setThreadPointer(CpuState thread, long value) {}

    @Override
    public long threadPointer(CpuState thread) {
        return 0;
    }

    @Override
    public void enterHandler(Guest guest, SignalFrame frame) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long serve(SystemCall call) {
        return SystemCall.UNKNOWN;
    }

    @Override
    public SignalInfo handleFault(Guest guest, GuestFault fault) {
        return SignalInfo.ofFault(fault, guest.cpu().pc());
    }

    @Override
    public String name() {
        return "toy";
    }

    @Override
    public ByteOrder byteOrder() {
        return ByteOrder.LITTLE_ENDIAN;
    }

    @Override
    public int addressBits() {
        return Long.SIZE;
    }

    @Override
    public void translate(int word, Emitter emitter) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String disassemble(int word, long pc) {
        return "";
    }

    @Override
    public List<Register> stackRegisters() {
        return List.of();
    }

    @Override
    public String registerName(Register register) {
        return "";
    }

    @Override
    public DebugView debugView() {
        throw new UnsupportedOperationException();
    }
}
