package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Fits a debugger's edits, and the functions that it calls, into history. At the frontier they are recorded; in the
 * past they begin a detour. They <em>settle</em> when the guest next moves outside a call.
 */
public final class Editing {
    private final GuestSystem system;
    private final History history;
    private final CallSpans calls;
    private final Runnable futureDropped;
    private final Consumer<String> notices;
    private final Set<Integer> calling = new HashSet<>();
    private @Nullable Detour detour;
    private Predicate<GuestThread> passed = thread -> false;

    /** The time before the first unsettled edit at the frontier, or -1. */
    private long recordedFrom = -1;

    private boolean called;

    Editing(GuestSystem system, CallSpans calls, Runnable futureDropped, Consumer<String> notices) {
        this.system = system;
        this.history = system.history();
        this.calls = calls;
        this.futureDropped = futureDropped;
        this.notices = notices;
    }

    /** Whether there are edits that have not settled. */
    public boolean isUnsettled() {
        return detour != null || recordedFrom >= 0;
    }

    /** Whether those were made in the past, so that it is not yet known whether they change the future. */
    public boolean isOnDetour() {
        return detour != null;
    }

    /**
     * Says that the unsettled edits have set a thread up to call a function. Until {@link #endCall}, runs belong to the
     * call: in the past they keep the future, and at the frontier later journeys pass over them.
     */
    public void beginCall(int tid) {
        if (isUnsettled()) {
            calling.add(tid);
            called = true;
        }
    }

    /** Says that a thread has been put back where it was before its call. */
    public void endCall(int tid) {
        calling.remove(tid);
    }

    /** Says that some edits of the detour so far only served a call, and are no reason to change the future. */
    public void disown(Predicate<Edit> edits) {
        if (detour != null) {
            detour.disown(edits);
        }
    }

    /** Says whether the detour's edits rest on what its calls did, so that a new future needs those too. */
    public void keepCalls(boolean keep) {
        if (detour != null) {
            detour.keepCalls(keep);
        }
    }

    /** Has a thread pass the breakpoint that it stands at, if it is accepted, whenever history is replayed. */
    public void passInPast(Predicate<GuestThread> threads) {
        passed = threads;
    }

    boolean isPassed(GuestThread trapped) {
        return system.time() < history.frontier() && passed.test(trapped);
    }

    boolean edit(Edit edit) {
        if (system.thread(edit.tid()) == null) {
            return false;
        }
        if (detour == null && system.time() >= history.frontier() && history.isChangeable()) {
            recordedFrom = recordedFrom < 0 ? system.time() : recordedFrom;
            return system.edit(edit);
        }
        if (detour == null && !history.isChangeable() && history.replay(edit)) {
            return true;
        }
        if (detour == null) {
            detour = new Detour(system);
        }
        return detour.edit(edit, isInCall());
    }

    /** Runs a function that is being called in the past, or returns null if this resume is no part of one. */
    @Nullable
    Event runCall(RunRequest request) {
        if (detour == null || !isInCall()) {
            return null;
        }
        // A call must not end the process, whose future would go with it.
        RunRequest guarded = request.withOptional(Set.of(RunRequest.Report.EXIT, RunRequest.Report.FATAL_SIGNAL));
        Event event = system.run(guarded);
        while (event instanceof Event.TimeReached) {
            event = system.run(guarded);
        }
        if (event instanceof Event.AboutToExit || event instanceof Event.Exited || event instanceof Event.Finished) {
            settle();
            notices.accept("the called function ended the program; it is back where the call began");
            return new Event.Stepped(history.turn());
        }
        return event;
    }

    /** Before the guest moves: ends a detour, and starts a new future if edits in it were meant to. */
    void settle() {
        if (recordedFrom >= 0 && !isInCall()) {
            if (called) {
                calls.add(recordedFrom, system.time());
            }
            forget();
        }
        Detour ended = detour;
        if (ended == null) {
            return;
        }
        boolean unfinished = isInCall();
        forget();
        List<Edit> edits = ended.end(unfinished);
        if (ended.needsItsCalls() && !unfinished) {
            if (branch()) {
                redo(ended.script());
            }
            return;
        }
        boolean branched = false;
        for (Edit edit : edits) {
            if (branched || !history.replay(edit)) {
                branched = branched || branch();
                if (!branched) {
                    return;
                }
                system.edit(edit);
            }
        }
    }

    /** As {@link #settle}, but a function that is being called goes on. */
    void settleUnlessInCall() {
        if (detour == null || !isInCall()) {
            settle();
        }
    }

    /** Ends any detour, and forgets its edits. */
    void abandon() {
        if (detour != null) {
            detour.end(true);
            forget();
        }
    }

    /** Before the guest goes to another time: a call that it is in stays unfinished, and is history like any other. */
    void leave() {
        settle();
        forget();
    }

    private boolean isInCall() {
        return !calling.isEmpty();
    }

    private void forget() {
        detour = null;
        recordedFrom = -1;
        called = false;
        calling.clear();
    }

    private boolean branch() {
        if (!history.isChangeable()) {
            notices.accept("a recording cannot be changed, so your edits are dropped");
            return false;
        }
        List<String> lasting = history.truncate();
        futureDropped.run();
        notices.accept("the past was changed at time " + system.time() + ", and a new future starts there");
        if (!lasting.isEmpty()) {
            notices.accept("cannot undo " + String.join("; ", lasting));
        }
        return true;
    }

    /** Does for good what a detour did: its edits, and between them its calls. */
    private void redo(List<Detour.Step> script) {
        for (Detour.Step step : script) {
            RunRequest request = RunRequest.FREELY
                    .withUntil(step.time())
                    .withThreads(tid -> tid == step.edit().tid());
            Event event = null;
            while (system.time() < step.time()
                    && !(event instanceof Event.Finished || event instanceof Event.NothingToRun)) {
                event = system.run(request.withPassing(event instanceof Event.Breakpoint ? event.tid() : 0));
            }
            system.edit(step.edit());
        }
    }
}
