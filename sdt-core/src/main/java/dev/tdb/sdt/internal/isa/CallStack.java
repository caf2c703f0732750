package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.internal.isa.Frame.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The frames of one thread, as it was seen to make and leave them. The latest calls lie in an array, so that a call and
 * its return cost a few stores; they become {@link Frame}s only when somebody looks or copies.
 */
public final class CallStack {
    /** More than fit in a stack of the usual 8 MiB. Only frames that were left unseen can pile up so. */
    static final int MAX_DEPTH = 1 << 20;

    /** A switch of stacks is made from at most so many calls inside the function that it comes back to. */
    private static final int PARKED_FRAMES = 4;

    /** No frame is this large, so a stack pointer that has moved further is in another stack. */
    private static final long OTHER_STACK = 16 << 20;

    private static final int MAX_PARKED = 1 << 20;
    private static final int RECENT_CALLS = 128;

    // The fields of a call in the array.
    private static final int PC = 0;
    private static final int STACK_POINTER = 1;
    private static final int FRAME_POINTER = 2;
    private static final int STRIDE = FRAME_POINTER + 1 + Linkage.MAX_PRESERVED;

    private static final long[] NONE = {};

    /** Where a thread was before a debugger's present run of edits, which {@code mark} names. */
    private record Unedited(
            long mark,
            long pc,
            long stackPointer,
            long site,
            @Nullable Frame top) {}

    private long[] recent = NONE;
    private int end;
    private @Nullable Frame older;
    private boolean whole = true;
    private @Nullable Unedited unedited;

    /** The top frames of stacks that the thread has jumped away from, by their stack pointers. */
    private Map<Long, Frame> parked = Map.of();

    private boolean ownsParked;

    /** The frame that the running function leads back to. */
    public @Nullable Frame top() {
        Frame top = older;
        for (int at = 0; at < end; at += STRIDE) {
            long[] registers = Arrays.copyOfRange(recent, at + FRAME_POINTER, at + STRIDE);
            top = Frame.ofCall(recent[at + PC], recent[at + STACK_POINTER], registers, top, whole);
        }
        end = 0;
        older = top;
        if (top != null && top.depth() > MAX_DEPTH) {
            forget();
        }
        return older;
    }

    /** How many frames are known. */
    public int depth() {
        Frame top = top();
        return top == null ? 0 : top.depth();
    }

    /** Whether there is nothing beyond the outermost frame. If not, the older frames are unknown. */
    public boolean isWhole() {
        return whole;
    }

    /** Notes a call. {@code context} has the {@code preserved} registers from index {@code first} on. */
    public void call(
            long site, long stackPointer, long framePointer, Helper.Context context, int first, int preserved) {
        if (end == recent.length) {
            makeRoom();
        }
        long[] calls = recent;
        int at = end;
        calls[at + PC] = site;
        calls[at + STACK_POINTER] = stackPointer;

        calls[at + FRAME_POINTER] = framePointer;
        for (int i = 0; i < preserved; i++) {
            calls[at + FRAME_POINTER + 1 + i] = context.get(first + i);
        }
        end = at + STRIDE;
    }

    /** Notes a return, if it is an ordinary one from a recent call. */
    public boolean returnFromRecent(long pc, long stackPointer) {
        int at = end - STRIDE;
        long[] calls = recent;
        if (at < 0 || calls[at + STACK_POINTER] != stackPointer || !Frame.isReturnTo(calls[at + PC], pc)) {
            return false;
        }

        end = at;
        return true;
    }

    /** Notes a return, if it is an ordinary one, and gives the frame that it has come back to. */
    public @Nullable Frame returnFromTop(long pc, long stackPointer) {
        Frame top = top();
        if (top == null || !top.isAt(pc, stackPointer)) {
            return null;
        }
        older = top.older();
        return top;
    }

    /** Whether a stack pointer belongs to the same frame as another, or to one further out in the same stack. */
    public static boolean isAtOrAbove(long stackPointer, long other) {
        return Long.compareUnsigned(stackPointer - other, OTHER_STACK) < 0;
    }

    /** Whether a thread that is to go on at a place comes back to a stack that it had switched away from. */
    public boolean isParkedAt(long pc, long stackPointer) {
        Frame waiting = parked.isEmpty() ? null : parked.get(stackPointer);
        return waiting != null && waiting.isAt(pc, stackPointer);
    }

    /** Whether a computed jump leaves the running function's frame, unlike that of a switch or a tail call. */
    public boolean isLeftBy(long pc, long stackPointer) {
        if (isParkedAt(pc, stackPointer)) {
            return true;
        }
        if (end != 0) {
            return isLeftBy(recent[end - STRIDE + PC], recent[end - STRIDE + STACK_POINTER], pc, stackPointer);
        }
        return older != null && isLeftBy(older.pc(), older.stackPointer(), pc, stackPointer);
    }

    private static boolean isLeftBy(long site, long callers, long pc, long stackPointer) {
        return stackPointer == callers ? pc == site : !isAtOrAbove(callers, stackPointer);
    }

    /** Notes that a signal interrupts the thread, or that its handler is called. */
    public void push(Kind kind, long pc, long stackPointer, Frame.Place entry, long[] registers) {
        older = new Frame(kind, pc, stackPointer, new Frame.Origin(entry, false), registers, top(), whole);
    }

    /** What is known of the place that a jump leads to. */
    public enum Landing {
        /** It follows a call, as where {@code setjmp} or {@code swapcontext} returns. */
        RETURN_SITE,
        /** Any other instruction, such as an exception's handler or the start of a new context. */
        ELSEWHERE,
        /** There is no instruction. */
        WILD
    }

    /**
     * Notes a jump that is no ordinary return, and returns the frame that it has come back to, if any. The stack
     * pointer tells which: it is that of a function's last call.
     */
    public @Nullable Frame jump(long pc, long stackPointer, Landing landing) {
        Frame top = top();
        Frame reached = top != null && top.kind() == Kind.SIGNAL && top.stackPointer() == stackPointer
                ? top
                : find(top, pc, stackPointer);
        boolean overwritten = top != null && top.equals(reached) && top.kind() != Kind.SIGNAL;
        if (landing == Landing.WILD || (overwritten && landing == Landing.ELSEWHERE)) {
            // A return through an overwritten address is a jump, and the caller is still waiting.
            return null;
        }
        reached = reached == null && landing == Landing.RETURN_SITE ? parked.get(stackPointer) : reached;
        // Unless the stack is whole, the frame may be one that is unknown.
        if (reached == null && whole && landing == Landing.RETURN_SITE) {
            reached = outermostBelow(top, stackPointer);
            if (reached == null && !isLeftBy(pc, stackPointer)) {
                return null;
            }
        }
        boolean begins = landing == Landing.ELSEWHERE && top != null && !isAtOrAbove(stackPointer, top.stackPointer());
        park(top);
        older = reached == null ? null : reached.older();
        whole = reached == null ? whole || begins : reached.isWhole();
        return reached;
    }

    /** Puts the thread back into a function that was called from the frame just reached, and is yet to return. */
    public void reenter(Frame reached, long site, long[] registers) {
        older = new Frame(Kind.CALL, site, reached.stackPointer(), reached.origin(), registers, reached.older(), whole);
    }

    /** Comes before a debugger sets a register. Edits with the same {@code mark} have no instruction between them. */
    public void beforeEdit(long mark, long pc, long stackPointer, long site) {
        if (unedited == null || unedited.mark() != mark) {
            unedited = new Unedited(mark, pc, stackPointer, site, top());
        }
    }

    /**
     * Judges the edits so far as a whole: they pop frames, or call a function that returns to {@code site}, or neither.
     */
    public void afterEdit(long pc, long stackPointer, long site, long[] registers) {
        Unedited before = unedited;
        if (before == null) {
            return;
        }
        older = before.top();
        if (pc == before.pc()) {
            return;
        }
        Frame reached = find(older, pc, stackPointer);
        if (reached != null && reached.isAt(pc, stackPointer)) {
            older = reached.older();
            unedited = new Unedited(before.mark(), pc, stackPointer, site, older);
        } else if (stackPointer < before.stackPointer()
                || (stackPointer == before.stackPointer() && site != before.site())) {
            // Where all arguments are in registers, a call may need no room on the stack.
            Frame.Place entry = new Frame.Place(pc, stackPointer);
            push(Kind.DEBUGGER, before.pc(), before.stackPointer(), entry, NONE);
            push(Kind.CALL, site, stackPointer, entry, registers);
        }
    }

    /** Begins a new stack. */
    public void clear() {
        end = 0;
        older = null;
        whole = true;
        unedited = null;
        parked = Map.of();
        ownsParked = false;
    }

    /** Notes that the thread has run unseen. */
    public void forget() {
        if (whole || end != 0 || older != null || !parked.isEmpty()) {
            clear();
            whole = false;
        }
    }

    public void copyFrom(CallStack other) {
        older = other.top();
        end = 0;
        whole = other.whole;
        unedited = other.unedited;
        parked = other.parked;
        ownsParked = false;
        other.ownsParked = false;
    }

    private void makeRoom() {
        top();
        if (recent.length == 0) {
            recent = new long[RECENT_CALLS * STRIDE];
        }
    }

    private void park(@Nullable Frame top) {
        if (top == null) {
            return;
        }
        if (!ownsParked || parked.size() > MAX_PARKED) {
            parked = parked.size() > MAX_PARKED ? new HashMap<>() : new HashMap<>(parked);
            ownsParked = true;
        }
        Frame frame = top;
        for (int i = 0; frame != null && i < PARKED_FRAMES; i++, frame = frame.older()) {
            parked.put(frame.stackPointer(), frame);
        }
    }

    /** The frame at just this place, or else the outermost of the neighbours that have this stack pointer. */
    private static @Nullable Frame find(@Nullable Frame top, long pc, long stackPointer) {
        Frame found = null;
        for (Frame frame = top; frame != null; frame = frame.older()) {
            if (frame.isAt(pc, stackPointer)) {
                return frame;
            } else if (frame.stackPointer() == stackPointer) {
                found = frame;
            } else if (found != null) {
                break;
            }
        }
        return found;
    }

    /** A function that has grown its frame since {@code setjmp} made its last call from further down. */
    private static @Nullable Frame outermostBelow(@Nullable Frame top, long stackPointer) {
        Frame found = null;
        for (Frame frame = top; frame != null; frame = frame.older()) {
            found = isAtOrAbove(stackPointer, frame.stackPointer()) ? frame : found;
        }
        return found;
    }
}
