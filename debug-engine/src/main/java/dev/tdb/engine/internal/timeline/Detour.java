package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a debugger has done in the past since it last moved. Only the net edits outside function calls are meant. */
final class Detour {
    /** gdb may put a call's arguments and return address this far below the stack pointer that it sets. */
    private static final long BELOW_STACK = 4096;

    /** An edit, and the time at which it was made. */
    record Step(long time, Edit edit) {}

    /** A register of a thread, or with number -1 the signal that it is about to take. */
    private record Slot(int tid, int number) {}

    private record Original(CpuState cpu, int signal) {}

    private final GuestSystem system;
    private final History.Checkpoint origin;
    private final Map<Integer, Original> originals = new HashMap<>();
    private final Map<Integer, CallTracker> trackers = new HashMap<>();
    private final List<Step> script = new ArrayList<>();
    private final Map<Slot, Edit> slots = new LinkedHashMap<>();
    private final List<Edit> writes = new ArrayList<>();
    /** What the registers held as the last call ended. gdb calls malloc to make room for a string. */
    private final Set<Long> results = new HashSet<>();
    /** Writes to such an address. If a call follows, they were its arguments. */
    private final List<Edit> allocated = new ArrayList<>();

    Detour(GuestSystem system) {
        this.system = system;
        this.origin = system.history().checkpoint();
        system.processes().forEach(process -> process.threads().forEach(this::remember));
        system.history().beginDetour();
    }

    boolean edit(Edit edit) {
        boolean inCall = isInCall();
        long time = system.time();
        if (!system.edit(edit)) {
            return false;
        }
        script.add(new Step(time, edit));
        if (edit instanceof Edit.SetRegister register) {
            slots.put(new Slot(edit.tid(), register.number()), edit);
            trackers.values().forEach(tracker -> tracker.edited(edit));
        } else if (edit instanceof Edit.SetSignal) {
            slots.put(new Slot(edit.tid(), -1), edit);
        } else if (!inCall) {
            boolean fresh = edit instanceof Edit.WriteMemory write && results.contains(write.address());
            (fresh ? allocated : writes).add(edit);
        }
        return true;
    }

    /** Returns whether the resume that is about to happen belongs to a function call. */
    boolean resuming() {
        for (CallTracker tracker : trackers.values()) {
            GuestThread thread = system.thread(tracker.tid());
            if (thread != null && tracker.resuming()) {
                long low = thread.stackPointer() - BELOW_STACK;
                writes.removeIf(edit -> edit instanceof Edit.WriteMemory write
                        && write.address() >= low
                        && write.address() < tracker.stackPointer());
                allocated.clear();
                if (thread.stopSignal() != 0) {
                    // gdb withholds only a signal that it was shown. Any other would strike inside the call.
                    edit(new Edit.SetSignal(thread.tid(), 0));
                }
            }
        }
        return isInCall();
    }

    /** Notes that a call has stopped. */
    void stopped(GuestThread thread) {
        DebugView view = thread.process().machine().isa().debugView();
        for (int number = 0; number < view.registers().size(); number++) {
            results.add(view.read(thread.cpu(), number));
        }
    }

    /** Whether an edit refers to memory that a call allocated, so that the calls are needed too. */
    boolean needsItsCalls() {
        return !allocated.isEmpty() && !isInCall();
    }

    List<Step> script() {
        return script;
    }

    /** Goes back to where the detour began, and returns the edits that are meant. */
    List<Edit> end() {
        boolean unfinished = isInCall();
        system.history().restore(origin);
        List<Edit> net = new ArrayList<>(writes);
        slots.forEach((slot, edit) -> {
            if (!unfinished && changes(slot, edit)) {
                net.add(edit);
            }
        });
        return net;
    }

    private boolean changes(Slot slot, Edit edit) {
        Original original = originals.get(slot.tid());
        GuestThread thread = system.thread(slot.tid());
        if (original == null || thread == null) {
            return false;
        }
        if (edit instanceof Edit.SetRegister register) {
            DebugView view = thread.process().machine().isa().debugView();
            int unused =
                    Long.SIZE - Math.min(view.registers().get(slot.number()).size(), Long.BYTES) * Byte.SIZE;
            return (view.read(original.cpu(), slot.number()) ^ register.value()) << unused != 0;
        }
        // gdb withholds a signal from a call, and may not pass it afterwards; history then knows better.
        boolean called = trackers.values().stream().anyMatch(CallTracker::hasCalled);
        return edit instanceof Edit.SetSignal signal
                && signal.signal() != original.signal()
                && !(called && signal.signal() == 0);
    }

    boolean isInCall() {
        return trackers.values().stream().anyMatch(CallTracker::isOpen);
    }

    private void remember(GuestThread thread) {
        originals.put(thread.tid(), new Original(thread.cpu().copy(), thread.stopSignal()));
        trackers.put(thread.tid(), new CallTracker(system, thread));
    }
}
