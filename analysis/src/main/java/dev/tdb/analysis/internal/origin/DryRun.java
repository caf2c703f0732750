package dev.tdb.analysis.internal.origin;

import dev.tdb.analysis.internal.value.Values;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.op.Width;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out what a thread's next instruction will do, and changes nothing. */
final class DryRun implements Helper.Context {
    private final CpuState cpu;
    private final GuestMemory memory;
    private final long addressMask;
    private final List<Deed> deeds = new ArrayList<>();
    private final Map<Integer, Long> written = new HashMap<>();
    private int window;
    private boolean helped;
    private boolean failed;

    DryRun(List<Op> ops, CpuState cpu, Machine machine) {
        this.cpu = cpu;
        memory = machine.memory();
        addressMask = machine.isa().addressMask();
        window = cpu.window();
        for (int at = 0; at < ops.size() && !failed; at++) {
            at += run(ops.get(at));
        }
    }

    /** The ops that run. If the instruction fails, the last is the one that does. */
    List<Deed> deeds() {
        return deeds;
    }

    /** Whether it calls a helper that may do anything. */
    boolean isHelped() {
        return helped;
    }

    boolean fails() {
        return failed;
    }

    /** Returns how many ops to skip. */
    private int run(Op op) {
        long a = read(op.a());
        long b = read(op.second()) + op.constant();
        switch (op.code()) {
            case GOTO -> {
                return op.skip();
            }
            case BRANCH -> {
                deeds.add(new Deed(op, a, b, 0));
                return op.comparison().test(a, b) ? op.skip() : 0;
            }
            case COMPARE -> write(op, a, b, op.comparison().test(a, b) ? 1 : 0);
            case MOVE_IF -> {
                if (op.comparison().test(a, 0)) {
                    write(op, a, b, b);
                }
            }
            case LOAD, STORE -> access(op, (a + op.constant()) & addressMask);
            case CALL, CALL_3 -> call(op, a, b);
            case SLIDE -> {
                window += (int) op.constant();
                deeds.add(new Deed(op, a, b, 0));
            }
            case RAISE -> fail(op, a, b);
            default -> write(op, a, b, op.code().apply(a, b));
        }
        return 0;
    }

    private void access(Op op, long address) {
        Width width = op.width();
        boolean stores = op.code() == Opcode.STORE;
        if (address % width.alignment() != 0
                || memory.accessible(address, width.size(), stores ? GuestMemory.WRITE : GuestMemory.READ)
                        < width.size()) {
            fail(op, address, 0);
            return;
        }
        long value = Values.peek(memory, address, width.size());
        if (stores) {
            deeds.add(new Deed(op, address, read(op.b()), value));
        } else {
            write(op, address, 0, width.extend(value));
        }
    }

    private void call(Op op, long a, long b) {
        if (op.helper().unrestricted()) {
            helped = true;
            return;
        }
        try {
            write(op, a, b, op.helper().body().apply(this, a, b, read(RegisterFile.ARGUMENT)));
        } catch (GuestFault fault) {
            fail(op, a, b);
        }
    }

    private void fail(Op op, long a, long b) {
        deeds.add(new Deed(op, a, b, 0));
        failed = true;
    }

    private void write(Op op, long a, long b, long result) {
        written.put(position(op.d()), result);
        deeds.add(new Deed(op, a, b, result));
    }

    private int position(int slot) {
        return slot < RegisterFile.WINDOWED ? slot : slot + window;
    }

    private long read(int slot) {
        Long value = written.get(position(slot));
        return value != null ? value : RegisterFile.isGuest(slot) ? cpu.get(position(slot)) : 0;
    }

    @Override
    public long get(int index) {
        return read(index);
    }

    @Override
    public void set(int index, long value) {
        written.put(index, value);
    }

    @Override
    public CpuState state() {
        return cpu;
    }

    @Override
    public GuestMemory memory() {
        return memory;
    }
}
