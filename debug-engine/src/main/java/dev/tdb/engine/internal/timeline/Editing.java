package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fits a debugger's edits into history. At the frontier they are recorded; in the past they begin a detour. */
final class Editing {
    private final GuestSystem system;
    private final History history;
    private final CallSpans calls;
    private final Runnable futureDropped;
    private final Consumer<String> notices;
    private @Nullable Detour detour;
    private @Nullable CallTracker recorded;
    private boolean leftCall;

    Editing(GuestSystem system, CallSpans calls, Runnable futureDropped, Consumer<String> notices) {
        this.system = system;
        this.history = system.history();
        this.calls = calls;
        this.futureDropped = futureDropped;
        this.notices = notices;
    }

    boolean isOnDetour() {
        return detour != null;
    }

    /**
     * Whether a thread in the past has trapped where gdb waits for a call that was left unfinished. gdb 13 would take
     * that for the call's return, and fail an assertion.
     */
    boolean isFalseReturn(GuestThread thread) {
        return leftCall
                && system.time() < history.frontier()
                && thread.cpu().pc() == thread.process().entryPoint();
    }

    boolean edit(Edit edit) {
        GuestThread thread = system.thread(edit.tid());
        if (thread == null) {
            return false;
        }
        if (detour == null && system.time() >= history.frontier() && history.isChangeable()) {
            return record(edit, thread);
        }
        if (detour == null && !history.isChangeable() && history.replay(edit)) {
            return true;
        }
        if (detour == null) {
            detour = new Detour(system);
        }
        return detour.edit(edit);
    }

    /** Runs a function that gdb is calling in the past, or returns null if this resume is no part of one. */
    @Nullable
    Event runCall(RunRequest request) {
        if (recorded != null) {
            recorded.resuming();
        }
        if (detour == null || !detour.resuming()) {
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
        GuestThread thread = system.thread(event.tid());
        if (thread != null) {
            detour.stopped(thread);
        }
        return event;
    }

    /** Before the guest moves: ends a detour, and starts a new future if edits in it were meant to. */
    void settle() {
        if (recorded != null && !recorded.isOpen()) {
            if (recorded.hasCalled()) {
                calls.add(recorded.startTime(), system.time());
            }
            recorded = null;
        }
        Detour ended = detour;
        if (ended == null) {
            return;
        }
        detour = null;
        leftCall |= ended.isInCall();
        List<Edit> edits = ended.end();
        if (ended.needsItsCalls()) {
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
        if (detour == null || !detour.isInCall()) {
            settle();
        }
    }

    /** Ends any detour, and forgets its edits. */
    void abandon() {
        if (detour != null) {
            detour.end();
            detour = null;
        }
    }

    /** Before the guest goes to another time: a call that it is in stays unfinished, and is history like any other. */
    void leave() {
        settle();
        leftCall |= recorded != null;
        recorded = null;
    }

    private boolean record(Edit edit, GuestThread thread) {
        if (recorded == null || (recorded.tid() != edit.tid() && !recorded.hasCalled())) {
            recorded = new CallTracker(system, thread);
        }
        boolean done = system.edit(edit);
        recorded.edited(edit);
        return done;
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
