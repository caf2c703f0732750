package dev.tdb.sdt.internal.op;

import static dev.tdb.sdt.internal.isa.RegisterFile.ARGUMENT;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;

import dev.tdb.sdt.internal.isa.GuestFault;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.Frames;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.PagedMemory;
import dev.tdb.sdt.internal.memory.SlowPath;
import org.jspecify.annotations.Nullable;

/** Runs ops until one that is not its business: a trampoline, a patch, a raise, or an access that was declined. */
public final class OpInterpreter {
    private static final int WINDOWED_SHIFT = Integer.numberOfTrailingZeros(WINDOWED);

    private final long[] registers;
    private final Helper.Context context;
    private final PagedMemory memory;
    private final SlowPath slowPath;
    private final long addressMask;
    private final boolean bigEndian;
    private final boolean alone;

    /**
     * Makes an interpreter.
     *
     * @param alone whether it runs single instructions, whose accesses are never declined and whose faults are thrown
     */
    public OpInterpreter(Hardware hardware, boolean alone) {
        this.registers = hardware.registers();
        this.context = hardware;
        this.memory = hardware.memory();
        this.slowPath = memory.slowPath();
        this.addressMask = hardware.addressMask();
        this.bigEndian = hardware.isBigEndian();
        this.alone = alone;
    }

    /** Runs {@code first} as if it stood at {@code start}, and on from there. Returns where it stopped. */
    public int run(Op[] ops, int start, Op first) {
        long[] file = registers;
        int window = (int) file[WINDOW];
        int at = start;
        for (Op op = first; ; op = ops[++at]) {
            long a = file[index(op.a(), window)];
            long b = file[index(op.second(), window)] + op.constant();
            long result;
            switch (op.code()) {
                // The commonest arithmetic is spared a second switch.
                case ADD -> result = a + b;
                case SUB -> result = a - b;
                case AND -> result = a & b;
                case OR -> result = a | b;
                case SHIFT_LEFT -> result = a << b;
                case SHIFT_RIGHT -> result = a >>> b;
                case SIGN_EXTEND -> result = a << -b >> -b;
                case COMPARE -> result = op.comparison().test(a, b) ? 1 : 0;
                case MOVE_IF -> result = op.comparison().test(a, 0) ? b : file[index(op.d(), window)];
                case LOAD -> {
                    if (!load(op, (a + op.constant()) & addressMask, index(op.d(), window))) {
                        return at;
                    }
                    continue;
                }
                case STORE -> {
                    if (!store(op.width(), (a + op.constant()) & addressMask, b - op.constant())) {
                        return at;
                    }
                    continue;
                }
                case PEEK -> {
                    if (!slowPath.tryPeek((a + op.constant()) & addressMask, op.width().size())) {
                        at += op.skip();
                        continue;
                    }
                    result = slowPath.loaded();
                }
                case CALL, CALL_3 -> {
                    if (!call(op, a, b)) {
                        return at;
                    }
                    window = (int) file[WINDOW];
                    continue;
                }
                case SLIDE -> {
                    file[WINDOW] = b;
                    window = (int) b;
                    continue;
                }
                case BRANCH -> {
                    at += op.comparison().test(a, b) ? op.d() : 0;
                    continue;
                }
                case GOTO -> {
                    at += op.d();
                    continue;
                }
                case RAISE, TRAP, PUSH_RETURN, ENTER, TRAMPOLINE, PATCH -> {
                    return at;
                }
                default -> result = op.code().apply(a, b);
            }
            file[index(op.d(), window)] = result;
        }
    }

    /** The fault of the raise op at which the last run stopped. */
    public GuestFault faultOf(Op op) {
        Raise raise = (Raise) op.detail();
        long address = registers[index(op.b(), (int) registers[WINDOW])] + op.constant();
        return new GuestFault(raise.kind(), raise.code(), address);
    }

    private static int index(int slot, int window) {
        return slot + (window & -(slot >> WINDOWED_SHIFT));
    }

    private boolean load(Op op, long address, int target) {
        Width width = op.width();
        int size = width.size();
        byte[] frame = frame(memory.tables().read(), address, size);
        long value;
        if (frame != null) {
            value = Frames.get(frame, (int) address & Frames.MASK, size, bigEndian);
        } else if (isAligned(width, address) && slowPath.tryLoad(address, size)) {
            value = slowPath.loaded();
        } else if (alone) {
            value = memory.load(requireAligned(width, address), size);
            memory.reach(address);
        } else {
            return false;
        }
        registers[target] = width.extend(value);
        return true;
    }

    private boolean store(Width width, long address, long value) {
        int size = width.size();
        byte[] frame = frame(memory.tables().write(), address, size);
        if (frame != null) {
            Frames.put(frame, (int) address & Frames.MASK, size, bigEndian, value);
            return true;
        }
        if (!alone) {
            return isAligned(width, address) && slowPath.tryStore(address, size, value);
        }
        memory.store(requireAligned(width, address), size, value);
        memory.reach(address);
        return true;
    }

    private boolean call(Op op, long a, long b) {
        Helper helper = op.helper();
        if (helper.unrestricted() && !alone && memory.isWatched()) {
            return false;
        }
        try {
            long result = helper.body().apply(context, a, b, op.code() == Opcode.CALL_3 ? registers[ARGUMENT] : 0);
            registers[index(op.d(), (int) registers[WINDOW])] = result;
            return true;
        } catch (GuestFault fault) {
            if (alone) {
                throw fault;
            }
            return false;
        }
    }

    private static byte @Nullable [] frame(byte[] @Nullable [] table, long address, int size) {
        long page = address >>> GuestMemory.PAGE_BITS;
        return page < table.length && (address & (size - 1)) == 0 ? table[(int) page] : null;
    }

    private static boolean isAligned(Width width, long address) {
        return (address & (width.alignment() - 1)) == 0;
    }

    private static long requireAligned(Width width, long address) {
        if (!isAligned(width, address)) {
            throw new GuestFault(GuestFault.Kind.MISALIGNED, 0, address);
        }
        return address;
    }
}
