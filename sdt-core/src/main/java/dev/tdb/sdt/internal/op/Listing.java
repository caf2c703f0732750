package dev.tdb.sdt.internal.op;

import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.memory.Arena;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

    // The argument of a comparison has a bit for each outcome in which it holds, and that of an access its size.
    private static final int EQUAL = 1;
    private static final int GREATER = 2;
    private static final int LESS = 4;
    private static final int SIZE_MASK = 15;
    private static final int SIGNED = 16;

    private static final int SLOT_MASK = 0xffff;
    private static final int WINDOWED_BIT = Integer.numberOfTrailingZeros(WINDOWED);
    private static final long EACH_SLOT = 0x0001_0001_0001_0000L;

    private Op[] ops = {};
    private long[] packed = {};
    private final Map<Integer, Long> onWatchedPages = new HashMap<>();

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

    /** By position, the last address on a watched page that its access has come to. */
    public Map<Integer, Long> onWatchedPages() {
        return onWatchedPages;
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
            case COMPARE -> COMPARE | argumentOf(op.comparison()) << 8;
            case MOVE_IF -> MOVE_IF | argumentOf(op.comparison()) << 8;
            case BRANCH -> op.d() < WINDOWED ? BRANCH | argumentOf(op.comparison()) << 8 : OTHER;
            case LOAD -> LOAD | (op.width().size() | (op.width().signed() ? SIGNED : 0)) << 8;
            case STORE -> STORE | op.width().size() << 8;
            default -> OTHER;
        };
    }

    private static int argumentOf(Comparison comparison) {
        return (comparison.test(0, 0) ? EQUAL : 0)
                | (comparison.test(1, 0) ? GREATER : 0)
                | (comparison.test(0, 1) ? LESS : 0)
                | (comparison.test(-1, 0) == comparison.test(0, 1) ? SIGNED : 0);
    }

    /**
     * Runs from a position up to an op that is not packed, or an access that is not open. It calls only what HotSpot
     * always inlines: one real call would move most of its variables to the stack.
     */
    int runPacked(int start, long[] file, Arena arena, long addressMask, boolean bigEndian) {
        long[] words = packed;
        for (int at = 2 * start; ; at += 2) {
            long word = words[at];
            int kind = (int) word & 0xff;
            if (kind >= LINK) {
                if (kind == OTHER || words[at + 1] == 0 || linked >= allowed) {
                    return at >>> 1;
                }
                words[at + 1]--;
                linked += (int) word >>> 8;
                at = 2 * (int) (word >>> 32) - 2;
                continue;
            }
            // One multiplication moves all three slots that are relative to the window.
            word += (word >>> WINDOWED_BIT & EACH_SLOT) * file[WINDOW];
            long a = file[(int) (word >>> 32) & SLOT_MASK];
            long b = file[(int) (word >>> 48)] + words[at + 1];
            switch (kind) {
                case ADD -> a += b;
                case SUB -> a -= b;
                case MUL -> a *= b;
                case AND -> a &= b;
                case OR -> a |= b;
                case XOR -> a ^= b;
                case SHIFT_LEFT -> a <<= b;
                case SHIFT_RIGHT -> a >>>= b;
                case SHIFT_RIGHT_SIGNED -> a >>= b;
                case SIGN_EXTEND -> a = a << -b >> -b;
                case COMPARE -> a = holds(word, a, b);
                case MOVE_IF -> a = b ^ (b ^ file[(int) word >>> 16]) & (holds(word, a, 0) - 1);
                case BRANCH -> {
                    at += holds(word, a, b) != 0 ? 2 * ((int) word >>> 16) : 0;
                    continue;
                }
                default -> {
                    long address = (a + words[at + 1]) & addressMask;
                    int size = (int) word >>> 8 & SIZE_MASK;
                    if (!arena.isOpen(address, address, size, kind == STORE)) {
                        return at >>> 1;
                    }
                    // The bits above the value in the aligned word around it, and those that it lacks of a word.
                    long above = (bigEndian ? address : -address - size) * Byte.SIZE;
                    int unused = -size * Byte.SIZE;
                    long around = arena.word(address, bigEndian);
                    if (kind == STORE) {
                        long changes = ((b - words[at + 1]) << unused ^ around << above) & -1L << unused;
                        arena.setWord(address, bigEndian, around ^ changes >>> above);
                        continue;
                    }
                    a = (word & SIGNED << 8) == 0 ? around << above >>> unused : around << above >> unused;
                }
            }
            file[(int) word >>> 16] = a;
        }
    }

    /** 1 if the comparison in an op's first long holds, else 0. */
    private static long holds(long word, long a, long b) {
        long difference = a - b;
        long deciding = (word & SIGNED << 8) == 0 ? b : a;
        long less = (difference ^ (a ^ b) & (difference ^ deciding)) >>> (Long.SIZE - 1);
        return word >>> (Byte.SIZE + less + ((difference | -difference) >>> (Long.SIZE - 1))) & 1;
    }
}
