package dev.tdb.sdt.internal.op;

import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.memory.Frames;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.PageTables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ops ready to be interpreted. The common ones are also packed into two longs each, for a loop that makes no call and
 * follows no pointer; it is several times as fast as one over the objects. That loop also
 * follows <em>links</em> from one trampoline to other ops, each for a set number of passes.
 */
public final class Listing {
    // The low byte of an op's first long. The next is an argument, and then come d, a and b with 16 bits each.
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
    private static final int MUL = 14;
    private static final int MOVE_IF = 15;

    /** Above this byte come 24 bits for the instructions done and 32 for the target. The second long has the passes. */
    private static final int LINK = 16;

    private static final int OTHER = 17;

    private static final int SIZE_MASK = 15;
    private static final int SIGNED = 16;
    private static final int SLOT_MASK = 0xffff;
    private static final int WINDOWED_BIT = Integer.numberOfTrailingZeros(WINDOWED);
    private static final long EACH_SLOT = 0x0001_0001_0001_0000L;
    private static final Comparison[] COMPARISONS = Comparison.values();

    private Op[] ops = {};
    private long[] packed = {};
    private final BitSet onWatchedPages = new BitSet();

    /** The instructions done up to the last link followed, and how many may be before no more links are. */
    private long linked;

    private long allowed;

    /** Puts ops at consecutive positions. The last must be one at which the interpreter stops. */
    public void place(int start, List<Op> list) {
        if (start + list.size() > ops.length) {
            ops = Arrays.copyOf(ops, Math.max(start + list.size(), 2 * ops.length));
            packed = Arrays.copyOf(packed, 2 * ops.length);
        }
        for (int i = 0; i < list.size(); i++) {
            set(start + i, list.get(i));
        }
    }

    public Op get(int position) {
        return ops[position];
    }

    public void set(int position, Op op) {
        ops[position] = op;
        packed[2 * position] = head(op) | (long) op.d() << 16 | (long) op.a() << 32 | (long) op.b() << 48;
        packed[2 * position + 1] = op.constant();
    }

    /** Makes the next passes of a trampoline, at which so many instructions are done, go straight to a position. */
    public void link(int position, int instructions, int target, int passes) {
        packed[2 * position] = LINK | instructions << 8 | (long) target << 32;
        packed[2 * position + 1] = passes;
    }

    public void unlink(int position) {
        set(position, ops[position]);
    }

    public long passesLeft(int position) {
        return (packed[2 * position] & 0xff) == LINK ? packed[2 * position + 1] : 0;
    }

    /** Has links followed until so many instructions are done. Any thread may cut that short by passing 0. */
    public void allowLinks(long instructions) {
        allowed = instructions;
    }

    /** The instructions done, since the last call, up to the last link followed. */
    public long takeLinked() {
        long done = linked;
        allowed -= done;
        linked = 0;
        return done;
    }

    /** The first position from this one on whose access has come to a watched page, or -1. */
    public int nextOnWatchedPage(int from) {
        return onWatchedPages.nextSetBit(from);
    }

    void noteWatchedPage(int position) {
        onWatchedPages.set(position);
    }

    private static int head(Op op) {
        return switch (op.code()) {
            case ADD -> ADD;
            case SUB -> SUB;
            case MUL -> MUL;
            case AND -> AND;
            case OR -> OR;
            case XOR -> XOR;
            case SHIFT_LEFT -> SHIFT_LEFT;
            case SHIFT_RIGHT -> SHIFT_RIGHT;
            case SHIFT_RIGHT_SIGNED -> SHIFT_RIGHT_SIGNED;
            case SIGN_EXTEND -> SIGN_EXTEND;
            case COMPARE -> COMPARE | op.comparison().ordinal() << 8;
            case MOVE_IF -> MOVE_IF | op.comparison().ordinal() << 8;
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
            if (kind >= LINK) {
                if (kind == OTHER || words[2 * at + 1] == 0 || linked >= allowed) {
                    return at;
                }
                words[2 * at + 1]--;
                linked += (int) word >>> 8;
                at = (int) (word >>> 32) - 1;
                continue;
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
                case MUL -> file[d] = a * b;
                case AND -> file[d] = a & b;
                case OR -> file[d] = a | b;
                case XOR -> file[d] = a ^ b;
                case SHIFT_LEFT -> file[d] = a << b;
                case SHIFT_RIGHT -> file[d] = a >>> b;
                case SHIFT_RIGHT_SIGNED -> file[d] = a >> b;
                case SIGN_EXTEND -> file[d] = a << -constant >> -constant;
                case COMPARE -> file[d] = COMPARISONS[argument].test(a, b) ? 1 : 0;
                case MOVE_IF -> file[d] = COMPARISONS[argument].test(a, 0) ? b : file[d];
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
