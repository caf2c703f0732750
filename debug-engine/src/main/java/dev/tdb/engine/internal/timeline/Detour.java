package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What a debugger has done in the past since it last moved. Only the net edits outside function calls are meant. */
final class Detour {
    /** An edit, and the time at which it was made. */
    record Step(long time, Edit edit) {}

    /** A register of a thread, or with number -1 the signal that it is about to take. */
    private record Slot(int tid, int number) {}

    private record Original(CpuState cpu, int signal) {}

    private final GuestSystem system;
    private final History.Checkpoint origin;
    private final Map<Integer, Original> originals = new HashMap<>();
    private final List<Step> script = new ArrayList<>();
    private final Map<Slot, Edit> slots = new LinkedHashMap<>();
    private final List<Edit> writes = new ArrayList<>();
    private boolean needsItsCalls;

    Detour(GuestSystem system) {
        this.system = system;
        this.origin = system.history().checkpoint();
        system.processes().forEach(process -> process.threads().forEach(this::remember));
        system.history().beginDetour();
    }

    boolean edit(Edit edit, boolean inCall) {
        long time = system.time();
        if (!system.edit(edit)) {
            return false;
        }
        script.add(new Step(time, edit));
        if (edit instanceof Edit.SetRegister register) {
            slots.put(new Slot(edit.tid(), register.number()), edit);
        } else if (edit instanceof Edit.SetSignal) {
            slots.put(new Slot(edit.tid(), -1), edit);
        } else if (!inCall) {
            writes.add(edit);
        }
        return true;
    }

    void disown(Predicate<Edit> edits) {
        writes.removeIf(edits);
        slots.values().removeIf(edits);
    }

    void keepCalls(boolean keep) {
        needsItsCalls = keep;
    }

    boolean needsItsCalls() {
        return needsItsCalls;
    }

    List<Step> script() {
        return script;
    }

    /** Goes back to where it began, and returns the edits that are meant: in an unfinished call, no register. */
    List<Edit> end(boolean unfinished) {
        // A debugger does not put back a register that the called function has itself left as it was at first.
        slots.keySet().removeIf(this::isAsItWas);
        system.history().restore(origin);
        List<Edit> net = new ArrayList<>(writes);
        slots.forEach((slot, edit) -> {
            if (!unfinished && changes(slot, edit)) {
                net.add(edit);
            }
        });
        return net;
    }

    private boolean isAsItWas(Slot slot) {
        GuestThread thread = system.thread(slot.tid());
        if (thread == null || slot.number() < 0) {
            return false;
        }
        long value = thread.process().machine().isa().debugView().read(thread.cpu(), slot.number());
        return !changes(slot, new Edit.SetRegister(slot.tid(), slot.number(), value));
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
        return edit instanceof Edit.SetSignal signal && signal.signal() != original.signal();
    }

    private void remember(GuestThread thread) {
        originals.put(thread.tid(), new Original(thread.cpu().copy(), thread.stopSignal()));
    }
}
