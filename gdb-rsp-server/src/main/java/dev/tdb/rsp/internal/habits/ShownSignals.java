package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Resume;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * The signals that gdb has been told of and has not yet decided on. Only those can it discard: one that it has never
 * seen, as after going back in time, is taken as it was.
 */
final class ShownSignals {
    private final Consumer<Edit> editor;
    private final Map<Integer, Integer> byThread = new HashMap<>();

    /** By thread, one that was shown before a move in time, and that gdb still means to pass. */
    private final Map<Integer, Integer> stale = new HashMap<>();

    /** The threads from which a call has withheld a signal that gdb does not know of. */
    private final Set<Integer> unseen = new HashSet<>();

    ShownSignals(Consumer<Edit> editor) {
        this.editor = editor;
    }

    void add(int tid, int signal) {
        byThread.put(tid, signal);
        unseen.remove(tid);
        stale.remove(tid);
    }

    void withheldUnseen(int tid) {
        unseen.add(tid);
    }

    /** Notes that a call has ended and its thread has its signal again. If gdb knew of that, it has still to decide. */
    void givenBack(int tid, int signal) {
        if (!unseen.remove(tid)) {
            add(tid, signal);
        }
    }

    /** Hands out or discards the signals that a resume speaks of. {@code onDetour} tells of edits in the past. */
    void resuming(Resume resume, List<GuestThread> threads, BooleanSupplier onDetour) {
        if (resume.backwards()) {
            makeStale();
            // gdb forgets the signal of the thread that it resumes.
            forgetStale(threads, resume.actions().get(0).threads()::contains);
            return;
        }
        settle(resume, threads);
        // A function call passes no signal, and afterwards gdb remembers the old one again.
        if (!onDetour.getAsBoolean()) {
            forgetStale(threads, thread -> resume.actionFor(thread) != null);
        }
    }

    private void settle(Resume resume, List<GuestThread> threads) {
        Set<Resume.Action> used = new HashSet<>();
        for (GuestThread thread : threads) {
            Resume.Action action = resume.actionFor(thread);
            if (action == null) {
                continue;
            }
            boolean shown = byThread.remove(thread.tid()) != null;
            // A signal given to a set of threads is taken once, as one sent to a process is.
            boolean takes = action.signal() != 0 && !stale.remove(thread.tid(), action.signal()) && used.add(action);
            int signal = takes ? action.signal() : 0;
            if (signal != thread.stopSignal() && (takes || shown)) {
                editor.accept(new Edit.SetSignal(thread.tid(), signal));
            }
        }
    }

    /** Discards the signal of a thread that is let go, unless {@code delivered} accepts it. */
    void settleOnDetach(GuestThread thread, IntPredicate delivered) {
        Integer signal = byThread.remove(thread.tid());
        if (signal != null && !delivered.test(signal)) {
            editor.accept(new Edit.SetSignal(thread.tid(), 0));
        }
    }

    void forget() {
        byThread.clear();
        stale.clear();
    }

    /** Forgets them, and ignores them if gdb passes them on at its next resume. */
    void makeStale() {
        stale.putAll(byThread);
        byThread.clear();
    }

    private void forgetStale(List<GuestThread> threads, Predicate<GuestThread> resumed) {
        if (!stale.isEmpty()) {
            threads.stream().filter(resumed).forEach(thread -> stale.remove(thread.tid()));
        }
    }
}
