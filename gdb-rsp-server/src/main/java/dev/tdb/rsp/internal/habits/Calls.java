package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.engine.internal.timeline.Editing;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Follows gdb's edits and resumes, and tells the timeline where its calls of functions begin and end. */
final class Calls {
    private final Timeline timeline;
    private final Editing editing;
    private final ShownSignals signals;
    private final Allocations allocations = new Allocations();

    /** By thread, the edits since the last resume; and those of the calls that have begun and not ended. */
    private final Map<Integer, CallSetUp> edited = new HashMap<>();

    private final Map<Integer, CallSetUp> open = new HashMap<>();
    private boolean called;
    private int begun;

    Calls(Timeline timeline, ShownSignals signals) {
        this.signals = signals;
        this.timeline = timeline;
        this.editing = timeline.editing();
    }

    /** Makes an edit; false if it could not be done. */
    boolean edit(Edit edit) {
        catchUp();
        GuestThread thread = timeline.thread(edit.tid());
        if (thread != null && edit instanceof Edit.SetRegister register) {
            return setRegister(thread, register);
        }
        if (!timeline.edit(edit)) {
            return false;
        }
        if (called && withholdsSignal(edit)) {
            editing.disown(Calls::withholdsSignal);
        } else if (open.isEmpty() && allocations.fills(edit)) {
            editing.disown(edit::equals);
            editing.keepCalls(true);
        }
        return true;
    }

    /** Looks at the threads as they are about to be resumed. */
    void resuming(Direction direction) {
        catchUp();
        if (direction == Direction.BACKWARDS) {
            forget();
        }
        for (Map.Entry<Integer, CallSetUp> entry : edited.entrySet()) {
            GuestThread thread = timeline.thread(entry.getKey());
            if (thread != null && entry.getValue().isCall(thread)) {
                begin(thread, entry.getValue());
            }
        }
        edited.clear();
    }

    /** The thread whose call has just begun, or 0. It goes first, for journeys pass over all that happens in a call. */
    int takeBegun() {
        int tid = begun;
        begun = 0;
        return tid;
    }

    void halted(int tid) {
        GuestThread thread = open.isEmpty() || !editing.isOnDetour() ? null : timeline.thread(tid);
        if (thread != null) {
            allocations.callStopped(thread);
        }
    }

    private boolean setRegister(GuestThread thread, Edit.SetRegister edit) {
        CallSetUp call = open.get(thread.tid());
        CallSetUp setUp = call != null ? call : edited.computeIfAbsent(thread.tid(), tid -> new CallSetUp(thread));
        if (!timeline.edit(edit)) {
            return false;
        }
        GuestThread changed = Objects.requireNonNull(timeline.thread(edit.tid()));
        if (call == null) {
            setUp.registerSet(changed, edit.value());
        } else if (call.isUndone(changed)) {
            open.remove(edit.tid());
            editing.endCall(edit.tid());
            // gdb would pass it on only at a resume forwards from here. A detour ends as it began anyway.
            if (call.signal() != 0 && !editing.isOnDetour()) {
                timeline.edit(new Edit.SetSignal(edit.tid(), call.signal()));
                signals.givenBack(edit.tid(), call.signal());
            }
        }
        return true;
    }

    private void begin(GuestThread thread, CallSetUp setUp) {
        open.put(thread.tid(), setUp);
        begun = thread.tid();
        called = true;
        editing.beginCall(thread.tid());
        editing.keepCalls(false);
        // gdb withholds only a signal that it was shown. Any other would strike inside the call.
        if (thread.stopSignal() != 0) {
            timeline.edit(new Edit.SetSignal(thread.tid(), 0));
            signals.withheldUnseen(thread.tid());
        }
        editing.disown(edit -> setUp.isOnStack(thread, edit) || withholdsSignal(edit));
    }

    /** The timeline settles edits by itself when the guest moves. */
    private void catchUp() {
        if (!editing.isUnsettled()) {
            forget();
        }
    }

    private void forget() {
        if (!open.isEmpty()) {
            // gdb still waits at the entry point for the call that is left. gdb 13 would take the program's own start,
            // or an earlier call's end, for its return, and fail an assertion.
            editing.passInPast(thread -> thread.cpu().pc() == thread.process().entryPoint());
        }
        open.clear();
        edited.clear();
        allocations.clear();
        called = false;
    }

    /** gdb withholds a signal from a call, and may not pass it afterwards; history then knows better. */
    private static boolean withholdsSignal(Edit edit) {
        return edit instanceof Edit.SetSignal signal && signal.signal() == 0;
    }
}
