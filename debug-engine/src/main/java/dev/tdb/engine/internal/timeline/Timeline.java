package dev.tdb.engine.internal.timeline;

import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import dev.tdb.sdt.internal.system.ReplayFailure;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A system that keeps its history while any process is traced, and can go to any time in it. */
public final class Timeline implements GuestSystem {
    static final String OFF = "history is off; 'monitor record on' starts it from here";

    private final GuestSystem system;
    private final boolean stopAtExit;
    private final Checkpoints checkpoints;
    private final Recorder recorder;
    private final CallSpans calls = new CallSpans();
    private final Editing editing;
    private final Lifespan lifespan;
    private final Map<String, Long> bookmarks = new LinkedHashMap<>();
    private Stops stops = new NoStops();
    private Consumer<String> console = line -> {};
    private boolean wanted = true;

    /** The time at which the user has just been told that the program is about to end. */
    private long warnedAt = -1;

    /** With {@code stopAtExit}, a traced process stops before it exits or dies, while one can still go back. */
    public Timeline(GuestSystem system, boolean stopAtExit) {
        this.system = system;
        this.stopAtExit = stopAtExit;
        this.lifespan = new Lifespan(system);
        this.checkpoints = new Checkpoints(
                system.history(), new Budget(Runtime.getRuntime().maxMemory(), this::programBytes));
        this.recorder = new Recorder(system, checkpoints);
        this.editing = new Editing(system, calls, this::dropFuture, this::say);
    }

    /** Sets whose stops a journey looks for, and who is told, a line at a time, what the user should know. */
    public void serve(Stops debuggerStops, Consumer<String> notices) {
        stops = debuggerStops;
        console = notices;
    }

    @Override
    public Event run(RunRequest request) {
        if (!lifespan.isTraced()) {
            editing.leave();
        }
        Event event = editing.runCall(request);
        if (event != null) {
            return event;
        }
        editing.settle();
        if (!lifespan.isTraced() && !isInPast() && !lifespan.isEndKept()) {
            recorder.stop();
        }
        pinNewProgram();
        try {
            event = runForwards(stopAtExit ? withExits(request) : request);
        } catch (ReplayFailure failure) {
            return stopBefore(failure);
        }
        if (stopAtExit && event instanceof Event.Exited exit && isUnforeseenDeath(exit)) {
            return stopBefore(exit);
        }
        observe(event);
        return event;
    }

    /** Goes back to the latest event that the request asks for, or by one instruction of its stepping thread. */
    public Event runBackwards(RunRequest request) {
        return searchBackwards(request, stops);
    }

    /**
     * As {@link #runBackwards} with no stepping thread, but it ends with {@link Event.Stepped} at the first instruction
     * that a thread ran in one of its frames.
     */
    public Event runBackToEntry(RunRequest request, int tid, Frame frame) {
        GuestThread thread = Objects.requireNonNull(system.thread(tid));
        boolean called = frame.origin().isCall();
        if (!called && Landmark.isAt(thread, frame.origin().place())) {
            return new Event.Stepped(tid);
        }
        Event event;
        try (Landmark landmark =
                new Landmark(stops, thread.process().machine(), frame.origin().place())) {
            event = searchBackwards(request.withStepping(0), landmark);
        }
        GuestThread trapped = event instanceof Event.Breakpoint ? system.thread(event.tid()) : null;
        if (trapped == null || !Landmark.isAt(trapped, frame.origin().place())) {
            return event;
        }
        seeker().seek(system.time() + (called ? 1 : 0));
        return new Event.Stepped(event.tid());
    }

    /** The address of a thread's last instruction, found by going there and back; empty if history lacks it. */
    public OptionalLong previousPc(int tid) {
        if (!recorder.isOn()) {
            return OptionalLong.empty();
        }
        prepareToTravel();
        long now = system.time();
        boolean stepped = !(search(stops).stepBack(tid) instanceof Event.HistoryEnded);
        GuestThread thread = stepped ? system.thread(tid) : null;
        OptionalLong pc = thread == null
                ? OptionalLong.empty()
                : OptionalLong.of(thread.cpu().pc());
        seeker().seek(now);
        return pc;
    }

    /** Learns more of a thread's stack from history, until that is enough. False if it was interrupted. */
    public boolean recall(int tid, Predicate<CallStack> enough) {
        settle();
        GuestThread thread = system.thread(tid);
        if (!recorder.isOn()
                || editing.isOnDetour()
                || thread == null
                || thread.cpu().calls().isWhole()) {
            return true;
        }
        pinNewProgram();
        return new Recall(system, checkpoints, stops, start()).learn(tid, enough);
    }

    /** Lends history to one who will ask questions of it. {@code done} runs once the guest is back at the present. */
    public Excursion excursion(Runnable done) throws MonitorException {
        settle();
        if (!recorder.isOn()) {
            throw new MonitorException(OFF);
        } else if (editing.isOnDetour()) {
            throw new MonitorException("a function called from the past is no part of history");
        }
        pinNewProgram();
        return new Excursion(this, system, stops, done);
    }

    private Event searchBackwards(RunRequest request, Stops sought) {
        if (!recorder.isOn()) {
            say(OFF);
            return new Event.HistoryEnded(true);
        }
        prepareToTravel();
        Search search = search(sought);
        Event event =
                request.stepping() != 0 ? search.stepBack(request.stepping()) : search.continueBack(request, false);
        if (event instanceof Event.HistoryEnded && checkpoints.isShortened()) {
            say("history begins at time " + start() + "; what came before did not fit in 'monitor record budget'");
        }
        return event;
    }

    /**
     * Goes as near to a time as the traced program comes, which in a recording may be beyond the frontier. Returns
     * false if it was interrupted on the way.
     */
    public boolean goTo(long time) {
        prepareToTravel();
        long target = Math.max(start(), Math.min(time, furthest()));
        return seeker().seek(Math.min(target, end()), true) && (target <= end() || explore(target));
    }

    /** The earliest time that can be reached. No debugger could follow a process back into an earlier program. */
    public long start() {
        return recorder.isOn() ? checkpoints.firstFrom(lifespan.firstTime()) : system.time();
    }

    /** Keeps the history of a process that has just ended, if it was the last one traced. Returns whether it does. */
    public boolean keepEnd(int pid) {
        if (!lifespan.keepEnd(pid)) {
            return false;
        }
        if (endedProcess() == 0) {
            lifespan.forgetEnd();
        }
        return lifespan.isEndKept();
    }

    /** Lets that history go when the system next runs. Any host thread may call it. */
    public void forgetEnd() {
        lifespan.forgetEnd();
    }

    /** The process that {@link #revive} would bring back, or 0. Those that outlive it may use up its history. */
    public int endedProcess() {
        return lifespan.isEndKept() && recorder.isOn() && start() <= lifespan.lastTime() ? lifespan.ended() : 0;
    }

    /** Traces {@link #endedProcess} again, at the start of its history. */
    public void revive() {
        prepareToTravel();
        seeker().seek(start());
        lifespan.revive();
        setRecording(wanted);
    }

    /** Where a debugger says what its edits are for. */
    public Editing editing() {
        return editing;
    }

    @Override
    public boolean edit(Edit edit) {
        if (edit instanceof Edit.Kill) {
            return kill(edit.tid());
        }
        pinNewProgram();
        return editing.edit(edit);
    }

    @Override
    public void trace(int pid, boolean on) {
        lifespan.trace(pid, on);
        if (on) {
            setRecording(wanted);
        }
    }

    @Override
    public List<GuestProcess> processes() {
        return system.processes();
    }

    @Override
    public @Nullable GuestProcess process(int pid) {
        return system.process(pid);
    }

    @Override
    public @Nullable GuestThread thread(int tid) {
        return system.thread(tid);
    }

    @Override
    public void interrupt() {
        system.interrupt();
    }

    @Override
    public boolean end(int status) {
        return system.end(status);
    }

    @Override
    public void clearInterrupt() {
        system.clearInterrupt();
    }

    @Override
    public long time() {
        return system.time();
    }

    @Override
    public @Nullable ExitStatus exitStatus() {
        return system.exitStatus();
    }

    @Override
    public List<Integer> waitingThreads() {
        return isInPast() ? List.of() : system.waitingThreads();
    }

    @Override
    public History history() {
        return system.history();
    }

    @Override
    public void close() {
        recorder.stop();
        system.close();
    }

    /** The latest time that the traced program has been seen at. */
    long end() {
        return Math.min(system.history().frontier(), lifespan.lastTime());
    }

    /** The time that commands count from: for a program that has ended, its last. */
    long now() {
        return lifespan.isEndKept() ? lifespan.lastTime() : system.time();
    }

    /** No later time can be reached. Where a recording ends is not known until it has been replayed so far. */
    long furthest() {
        return system.history().isChangeable() ? end() : lifespan.lastTime();
    }

    /** Whether history is known to end because the process starts another program there. */
    boolean endsInExec() {
        return lifespan.endsInExec();
    }

    Checkpoints checkpoints() {
        return checkpoints;
    }

    Recorder recorder() {
        return recorder;
    }

    Map<String, Long> bookmarks() {
        return bookmarks;
    }

    /** Makes the time a real one, by ending any detour. */
    void settle() {
        editing.settleUnlessInCall();
    }

    boolean isInPast() {
        return system.time() < system.history().frontier();
    }

    void setRecording(boolean on) {
        wanted = on;
        if (on) {
            recorder.start();
        } else {
            recorder.stop();
        }
    }

    /** A process is killed at the frontier, so that the host keeps all that it has done. */
    private boolean kill(int tid) {
        GuestThread thread = system.thread(tid);
        if (thread == null) {
            return false;
        }
        int pid = thread.process().pid();
        editing.abandon();
        if (!system.history().isChangeable()) {
            system.history().beginDetour();
        } else if (isInPast() && recorder.isOn()) {
            seeker().seek(system.history().frontier());
        }
        GuestProcess process = system.process(pid);
        return process == null
                || system.edit(new Edit.Kill(process.threads().get(0).tid()));
    }

    private Event runForwards(RunRequest request) {
        int passing = request.passing();
        while (true) {
            long before = system.time();
            if (calls.endOf(before) != before) {
                seeker().seek(calls.endOf(before));
                continue;
            }
            long due = recorder.nextDue();
            long until = Math.min(request.until(), Math.min(due, calls.nextStart(before)));
            Event event = system.run(request.withUntil(until).withPassing(passing));
            GuestThread trapped = event instanceof Event.Breakpoint ? system.thread(event.tid()) : null;
            if (trapped != null && editing.isPassed(trapped)) {
                passing = event.tid();
                continue;
            }
            if (!(event instanceof Event.TimeReached) || system.time() >= request.until()) {
                return event;
            }
            passing = system.time() == before ? passing : 0;
            recorder.beat(system.time() >= due);
        }
    }

    /** Replays a recording beyond the frontier, and leaves checkpoints as any first run does. */
    private boolean explore(long target) {
        RunRequest request = RunRequest.FREELY.withUntil(target).withOptional(Set.of(RunRequest.Report.EXEC));
        Event event;
        stops.setMuted(true);
        try {
            event = runForwards(request);
            while (event instanceof Event.Breakpoint
                    || event instanceof Event.Watchpoint
                    || event instanceof Event.AboutToEdit) {
                event = runForwards(request.withPassing(event instanceof Event.Breakpoint ? event.tid() : 0));
            }
        } catch (ReplayFailure failure) {
            event = stopBefore(failure);
        } finally {
            stops.setMuted(false);
        }
        if (event instanceof Event.Exited || event instanceof Event.Executed) {
            takeBackEnd(event instanceof Event.Executed);
        } else if (event instanceof Event.HistoryEnded) {
            lifespan.endAt(system.time(), false);
        }
        return !(event instanceof Event.Interrupted);
    }

    /** Goes back before the transition that has just ended the traced program. */
    private void takeBackEnd(boolean inExec) {
        lifespan.endAt(system.time() - 1, inExec);
        seeker().seek(lifespan.lastTime());
    }

    /** Only afterwards is it sure that a signal kills: an edit may withhold it, and SIGKILL is never announced. */
    private boolean isUnforeseenDeath(Event.Exited exit) {
        long before = system.time() - 1;
        return exit.status().signal() != 0
                && before != warnedAt
                && recorder.isOn()
                && checkpoints.firstFrom(0) <= before;
    }

    private Event stopBefore(Event.Exited death) {
        takeBackEnd(false);
        warnedAt = system.time();
        int code = death.status().code();
        say("the program is about to die of a signal, with status " + code + "; go back, or continue to let it");
        GuestThread thread = system.thread(system.history().turn());
        boolean own = thread != null && thread.process().pid() == death.pid();
        GuestProcess process = Objects.requireNonNull(system.process(death.pid()));
        return new Event.AboutToExit(
                own ? system.history().turn() : process.threads().get(0).tid(), code);
    }

    private void observe(Event event) {
        lifespan.observe(event);
        if (event instanceof Event.Deadlocked) {
            warnedAt = system.time();
        } else if (event instanceof Event.AboutToExit exit && stopAtExit) {
            say("the program is about to exit with status " + exit.code() + "; go back, or continue to let it");
        }
    }

    /** A replay makes new machines at a fork or an exec, which have no breakpoints. So none may cross one. */
    private void pinNewProgram() {
        if (lifespan.takeBeginning() && recorder.isOn() && !editing.isOnDetour()) {
            checkpoints.pin(system.time());
        }
    }

    private long programBytes() {
        return system.processes().stream()
                .map(process -> process.machine().memory())
                .distinct()
                .mapToLong(GuestMemory::residentBytes)
                .sum();
    }

    private void prepareToTravel() {
        warnedAt = -1;
        editing.leave();
        pinNewProgram();
        if (!isInPast()) {
            checkpoints.take(system.time());
        }
    }

    /** A failed transition is half done, so the guest is put back before it. */
    private Event stopBefore(ReplayFailure failure) {
        if (!lifespan.isTraced() || !recorder.isOn()) {
            throw failure;
        }
        long time = Math.max(system.time() - 1, start());
        system.history().restore(checkpoints.atOrBefore(time));
        seeker().seek(time);
        say(String.valueOf(failure.getMessage()));
        return new Event.HistoryEnded(false);
    }

    private void dropFuture() {
        long now = system.time();
        lifespan.reopen();
        checkpoints.dropAfter(now);
        calls.dropAfter(now);
        bookmarks.values().removeIf(time -> time > now);
    }

    Search search(Stops sought) {
        return new Search(system, checkpoints, sought, calls, editing, start());
    }

    private Seeker seeker() {
        return new Seeker(system, checkpoints, stops);
    }

    private void say(String line) {
        if (lifespan.isTraced()) {
            console.accept(line);
        }
    }

    private static RunRequest withExits(RunRequest request) {
        Set<RunRequest.Report> reports = EnumSet.of(RunRequest.Report.EXIT);
        reports.addAll(request.optional());
        return request.withOptional(reports);
    }
}
