package dev.tdb.engine.internal.stack;

import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the frame whose call a journey backwards is to end at. It never guesses. */
public final class Origins {
    private final GuestSystem system;
    private final BiConsumer<Integer, Predicate<CallStack>> recall;

    /** {@code recall} learns more of a thread's stack, until that is enough or no more can be learnt. */
    public Origins(GuestSystem system, BiConsumer<Integer, Predicate<CallStack>> recall) {
        this.system = system;
        this.recall = recall;
    }

    public Frame.Place place(int tid) {
        return follower(tid).placeOf(thread(tid).cpu());
    }

    /** The frame that the running function leads back to, or null. */
    public @Nullable Frame innermost(int tid) {
        if (calls(tid).top() == null) {
            recall.accept(tid, calls -> calls.top() != null);
        }
        return calls(tid).top();
    }

    /** Whether the thread's next instruction, which leaves it as {@code after}, may leave frames. */
    public boolean mayReturn(int tid, CpuState after) {
        return follower(tid).exitBetween(thread(tid).cpu(), after) != CallFollower.Exit.NONE;
    }

    /** The frame that the thread's next instruction comes back to, which leaves it as {@code after}; or null. */
    public @Nullable Frame ofReturn(int tid, CpuState after) {
        CallFollower follower = follower(tid);
        CallFollower.Exit exit = follower.exitBetween(thread(tid).cpu(), after);
        if (exit == CallFollower.Exit.NONE) {
            return null;
        }
        Frame.Place place = follower.placeOf(after);
        Frame ordinary = exit == CallFollower.Exit.RETURN ? new Callers(thread(tid)).leadingTo(place) : null;
        Predicate<CallStack> stays =
                calls -> exit == CallFollower.Exit.JUMP && !calls.isLeftBy(place.pc(), place.stackPointer());
        if (follower.reachedBy(calls(tid), after) == null) {
            // A function such as longjmp is short, so one that was not called lately returns to its own caller.
            recall.accept(
                    tid,
                    stays.or(calls ->
                            follower.reachedBy(calls, after) != null || (ordinary != null && calls.top() == null)));
        }
        CallStack calls = calls(tid);
        Frame reached = stays.test(calls) ? null : follower.reachedBy(calls, after);
        return reached != null || calls.isWhole() || calls.top() != null ? reached : ordinary;
    }

    /** The same, unless that is a plain return to the caller, from the stack that the callee has had all along. */
    public @Nullable Frame ofLeap(int tid, CpuState after) {
        Frame reached = ofReturn(tid, after);
        Frame top = calls(tid).top();
        boolean plain = reached != null && reached.isPlain() && (top == null || top.equals(reached));
        return plain ? null : reached;
    }

    private CallStack calls(int tid) {
        return thread(tid).cpu().calls();
    }

    private CallFollower follower(int tid) {
        return Objects.requireNonNull(thread(tid).process().machine().follower());
    }

    private GuestThread thread(int tid) {
        return Objects.requireNonNull(system.thread(tid));
    }
}
