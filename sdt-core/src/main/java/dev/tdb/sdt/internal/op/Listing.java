package dev.tdb.sdt.internal.op;

import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.memory.Frames;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.PageTables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ops ready to be interpreted. The common ones are also packed into two longs each, for a loop that makes no call and
 * follows no pointer; it is several times as fast as one over the objects.
 */
public final class Listing {
    // The low byte of an op's first long. The next is an argument, and then come d, a and b with 16 bits each.
    private static final int OTHER = 0;
    private static final int ADD = 1;
    private static final int SUB = 2;
    private static final int AND = 3;
    private static final int OR = 4;
    private static final int XOR = 5;
    private static final int SHIFT_LEFT = 6;
    private static final int SHIFT_RIGHT = 7;
    private static final int SHIFT_RIGHT_SIGNED = 8;
    private static final int SIGN_EXTEND = 9;
    private static final int COMPARE = 10;
    private static final int BRANCH = 11;
    private static final int LOAD = 12;
    private static final int STORE = 13;

    private static final int SIZE_MASK = 15;
    private static final int SIGNED = 16;
    private static final int SLOT_MASK = 0xffff;
    private static final int WINDOWED_BIT = Integer.numberOfTrailingZeros(WINDOWED);
    private static final long EACH_SLOT = 0x0001_0001_0001_0000L;
    private static final Comparison[] COMPARISONS = Comparison.values();

    private final Op[] ops;
    private final long[] packed;

    /** The last op must be one at which the interpreter stops. */
    public Listing(List<Op> list) {
        ops = new Op[list.size()];
        packed = new long[2 * ops.length];
        for (int position = 0; position < ops.length; position++) {
            set(position, list.get(position));
        }
    }

    public int size() {
        return ops.length;
    }

    public Op get(int position) {
        return ops[position];
    }

    public void set(int position, Op op) {
        ops[position] = op;
        packed[2 * position] = head(op) | (long) op.d() << 16 | (long) op.a() << 32 | (long) op.b() << 48;
        packed[2 * position + 1] = op.constant();
    }

    private static int head(Op op) {
        return switch (op.code()) {
            case ADD -> ADD;
            case SUB -> SUB;
            case AND -> AND;
            case OR -> OR;
            case XOR -> XOR;
            case SHIFT_LEFT -> SHIFT_LEFT;
            case SHIFT_RIGHT -> SHIFT_RIGHT;
            case SHIFT_RIGHT_SIGNED -> SHIFT_RIGHT_SIGNED;
            case SIGN_EXTEND -> SIGN_EXTEND;
            case COMPARE -> COMPARE | op.comparison().ordinal() << 8;
            case BRANCH -> op.d() < WINDOWED ? BRANCH | op.comparison().ordinal() << 8 : OTHER;
            case LOAD -> LOAD | (op.width().size() | (op.width().signed() ? SIGNED : 0)) << 8;
            case STORE -> STORE | op.width().size() << 8;
            default -> OTHER;
        };
    }

    /** Runs from a position up to an op that is not packed, or an access that the tables cannot serve. */
    int runPacked(int start, long[] file, PageTables tables, long addressMask, boolean bigEndian) {
        long[] words = packed;
        long window = file[WINDOW];
        for (int at = start; ; at++) {
            long word = words[2 * at];
            int kind = (int) word & 0xff;
            if (kind == OTHER) {
                return at;
            }
            // One multiplication moves all three slots that are relative to the window.
            word += (word >>> WINDOWED_BIT & EACH_SLOT) * window;
            int argument = (int) word >>> 8 & 0xff;
            int d = (int) word >>> 16;
            long a = file[(int) (word >>> 32) & SLOT_MASK];
            long constant = words[2 * at + 1];
            long b = file[(int) (word >>> 48)] + constant;
            switch (kind) {
                case ADD -> file[d] = a + b;
                case SUB -> file[d] = a - b;
                case AND -> file[d] = a & b;
                case OR -> file[d] = a | b;
                case XOR -> file[d] = a ^ b;
                case SHIFT_LEFT -> file[d] = a << b;
                case SHIFT_RIGHT -> file[d] = a >>> b;
                case SHIFT_RIGHT_SIGNED -> file[d] = a >> b;
                case SIGN_EXTEND -> file[d] = a << -constant >> -constant;
                case COMPARE -> file[d] = COMPARISONS[argument].test(a, b) ? 1 : 0;
                case BRANCH -> at += COMPARISONS[argument].test(a, b) ? d : 0;
                default -> {
                    long address = (a + constant) & addressMask;
                    int size = argument & SIZE_MASK;
                    byte[] frame = frame(kind == LOAD ? tables.read() : tables.write(), address, size);
                    if (frame == null) {
                        return at;
                    }
                    if (kind == LOAD) {
                        int unused = (argument & SIGNED) == 0 ? 0 : Long.SIZE - Byte.SIZE * size;
                        file[d] = Frames.get(frame, (int) address & Frames.MASK, size, bigEndian) << unused >> unused;
                    } else {
                        Frames.put(frame, (int) address & Frames.MASK, size, bigEndian, b - constant);
                    }
                }
            }
        }
    }

    private static byte @Nullable [] frame(byte[] @Nullable [] table, long address, int size) {
        long page = address >>> GuestMemory.PAGE_BITS;
        return page < table.length && (address & (size - 1)) == 0 ? table[(int) page] : null;
    }
}
