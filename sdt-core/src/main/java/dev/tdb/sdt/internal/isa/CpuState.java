package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Register;
import java.util.Arrays;

/** The registers and location of one guest thread: a plain value that can be copied. */
public final class CpuState {
    private final long[] home = new long[RegisterFile.SIZE];
    private final CallStack calls = new CallStack();
    private long[] file = home;
    private long pc;
    private long npc;

    public long pc() {
        return pc;
    }

    public long npc() {
        return npc;
    }

    /** Its frames, which are empty unless its machine follows calls. The guest cannot tell. */
    public CallStack calls() {
        return calls;
    }

    public void setLocation(long newPc, long newNpc) {
        pc = newPc;
        npc = newNpc;
    }

    /** Goes to an address outside any delay slot. */
    public void jump(long address) {
        setLocation(address, address + Isa.INSTRUCTION_SIZE);
    }

    /** Goes past the current instruction. */
    public void advance() {
        jump(npc);
    }

    /** Reads a fixed register. */
    public long get(int index) {
        return file[index];
    }

    public long get(Register register) {
        return file[indexOf(register)];
    }

    public void set(int index, long value) {
        file[index] = value;
    }

    public void set(Register register, long value) {
        file[indexOf(register)] = value;
    }

    /** The value of {@link Register#WINDOW}, from 0 up to {@link RegisterFile#WINDOW_LIMIT}. */
    public int window() {
        return (int) file[RegisterFile.WINDOW];
    }

    public void setWindow(int offset) {
        file[RegisterFile.WINDOW] = offset;
    }

    /** Reads the window area at an absolute position: windowed register i is at {@code window() + i}. */
    public long getWindowed(int position) {
        return file[RegisterFile.WINDOWED + position];
    }

    public void setWindowed(int position, long value) {
        file[RegisterFile.WINDOWED + position] = value;
    }

    /** Moves registers within the window area. */
    public void moveWindowed(int from, int to, int count) {
        System.arraycopy(file, RegisterFile.WINDOWED + from, file, RegisterFile.WINDOWED + to, count);
    }

    public CpuState copy() {
        CpuState copy = new CpuState();
        copy.copyFrom(this);
        copy.calls.copyFrom(calls);
        return copy;
    }

    /** Takes the registers and location of another, and keeps its own frames. */
    public void copyFrom(CpuState other) {
        copyGuestRegisters(other.file, file);
        setLocation(other.pc, other.npc);
    }

    /** Whether the guest could tell the two apart. */
    public boolean sameAs(CpuState other) {
        int windowed = RegisterFile.WINDOWED;
        return pc == other.pc
                && npc == other.npc
                && Arrays.equals(file, 0, RegisterFile.ZERO, other.file, 0, RegisterFile.ZERO)
                && Arrays.equals(file, windowed, file.length, other.file, windowed, file.length);
    }

    /** Moves the registers into a CPU's live file. */
    public void borrow(long[] live) {
        copyGuestRegisters(file, live);
        file = live;
    }

    public void goHome() {
        borrow(home);
    }

    public boolean livesIn(long[] live) {
        return file == live;
    }

    private int indexOf(Register register) {
        return RegisterFile.slot(register) + (register.bank() == Register.Bank.WINDOWED ? window() : 0);
    }

    private static void copyGuestRegisters(long[] from, long[] to) {
        System.arraycopy(from, 0, to, 0, RegisterFile.ZERO);
        System.arraycopy(from, RegisterFile.WINDOWED, to, RegisterFile.WINDOWED, from.length - RegisterFile.WINDOWED);
    }
}
