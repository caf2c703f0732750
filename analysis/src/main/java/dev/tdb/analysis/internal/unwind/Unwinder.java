package dev.tdb.analysis.internal.unwind;

import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.Arrays;

/** Finds the callers of a thread that stands still, or is in a production's callback. It changes nothing. */
public final class Unwinder {
    private static final int USUAL_DEPTH = 16;

    private final Rules rules;
    private final Guesses guesses = new Guesses();

    public Unwinder() {
        this(new Symbols());
    }

    public Unwinder(Symbols symbols) {
        rules = new Rules(symbols);
    }

    /**
     * The pc, and then for each caller the address of its call instruction, or of the one that a signal interrupted.
     * So each can be given to {@link Symbols#placeOf} as it is. There are at most {@code max}.
     */
    public long[] stack(GuestThread thread, int max) {
        return stack(thread, thread.cpu().pc(), max);
    }

    /** The same for a thread whose registers are those before the instruction at {@code pc}, whatever its pc says. */
    public long[] stack(GuestThread thread, long pc, int max) {
        long[] stack = new long[Math.min(max, USUAL_DEPTH)];
        Walk walk = new Walk(rules, thread, pc);
        int count = 0;
        while (count < max && (count == 0 || walk.next())) {
            if (count == stack.length) {
                stack = Arrays.copyOf(stack, (int) Math.min(2L * count, max));
            }
            stack[count++] = walk.address();
        }
        return count == stack.length ? stack : Arrays.copyOf(stack, count);
    }

    /**
     * The same into an array, for one who asks at every {@code malloc}; it returns how many there are. The thread
     * should be at a function's entry.
     */
    public int stack(GuestThread thread, long pc, long[] into) {
        Machine machine = thread.process().machine();
        GuestMemory memory = machine.memory();
        into[0] = pc;
        int length = machine.isa().debugView().linkage().unwinding().guessCalls(thread.cpu(), memory, into);
        if (length > 1 && guesses.holds(memory, into, length)) {
            return length;
        }
        long[] walked = stack(thread, pc, into.length);
        guesses.compare(memory, into, length, walked);
        System.arraycopy(walked, 0, into, 0, walked.length);
        return walked.length;
    }

    public Walk walk(GuestThread thread) {
        return new Walk(rules, thread, thread.cpu().pc());
    }
}
