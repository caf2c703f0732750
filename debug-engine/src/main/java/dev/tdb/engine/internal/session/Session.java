package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.monitor.MonitorCommand;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.WatchHits;
import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.engine.internal.timeline.TimelineCommands;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A debugger's hold on one program and its descendants. Every edit and every resume passes through here. One host
 * thread at a time may use it; {@link #interrupt} and {@link #pause} may be called from any.
 */
public final class Session {
    private final GuestSystem system;
    private final Set<Integer> attached = new HashSet<>();
    private final AddressSpaces spaces;
    private final ShownSignals signals = new ShownSignals(this::edit);
    private final AtomicBoolean interruptWanted = new AtomicBoolean();

    private final Turns turns = new Turns();
    private Plan plan;
    private @Nullable Access access;
    private boolean otherSide;

    /** The watchpoint hits of the last access, and the time just after it. */
    private record Access(int tid, WatchHits hits, long time) {}

    public Session(GuestSystem system) {
        this.system = system;
        this.plan = new Plan(system, Resume.ALL, Interests.initial(text -> {}), List.of());
        this.spaces = new AddressSpaces(() -> plan);
        if (system instanceof Timeline timeline) {
            timeline.serve(spaces, line -> plan.say(line));
        }
    }

    /** The system, to look at. */
    public GuestSystem system() {
        return system;
    }

    /** The live processes that the debugger controls, oldest first. */
    public List<GuestProcess> processes() {
        List<GuestProcess> processes = new ArrayList<>(attached.size());
        for (GuestProcess process : system.processes()) {
            if (isAttached(process.pid())) {
                processes.add(process);
            }
        }
        return processes;
    }

    public List<GuestThread> threads() {
        List<GuestThread> threads = new ArrayList<>();
        for (GuestProcess process : processes()) {
            threads.addAll(process.threads());
        }
        return threads;
    }

    public boolean isAttached(int pid) {
        return attached.contains(pid);
    }

    /** Takes control of a process, or takes it again, and says why it stands where it does. */
    public Halt attach(GuestProcess process) {
        attached.add(process.pid());
        system.trace(process.pid(), true);
        for (GuestThread thread : process.threads()) {
            if (thread.stopSignal() != 0) {
                signals.add(thread.tid(), thread.stopSignal());
                return new Halt.Reported(new Event.Signalled(thread.tid(), thread.stopSignal()));
            }
        }
        return Halt.trap(process.threads().get(0).tid());
    }

    /** Lets a process go. Of the signals that it has halted for, it takes those that {@code delivered} accepts. */
    public void detach(GuestProcess process, IntPredicate delivered) {
        int pid = process.pid();
        for (GuestThread thread : process.threads()) {
            signals.settleOnDetach(thread, delivered);
        }
        release(pid);
    }

    public void kill(GuestProcess process) {
        int pid = process.pid();
        edit(new Edit.Kill(process.threads().get(0).tid()));
        release(pid);
    }

    /** Changes the guest; false if it could not be done. */
    public boolean edit(Edit edit) {
        return system.edit(edit);
    }

    /** The breakpoints and watchpoints of a process's address space. */
    public StopPoints stopPoints(GuestProcess process) {
        return spaces.of(process);
    }

    /** Switches what {@link #readMemory} shows of the watched bytes. False unless it stands at a watchpoint's stop. */
    public boolean showOtherSide(boolean on) {
        otherSide = on && access != null && access.time() == system.time();
        return otherSide == on;
    }

    /** Has the next resume report a watchpoint's stop again; false if the debugger has its own reason to stay here. */
    public boolean repeatWatchStop() {
        GuestThread thread = access == null ? null : system.thread(access.tid());
        if (access == null
                || thread == null
                || access.time() != system.time()
                || plan.isStep()
                || spaces.hasBreakpointAt(thread)) {
            return false;
        }
        return access.hits().repeat();
    }

    /** Reads as a debugger does, and returns how many bytes were mapped. */
    public int readMemory(GuestThread thread, long address, byte[] into) {
        int count = thread.readMemory(address, into);
        if (access != null) {
            access.hits().noteRead(address, count);
            if (otherSide) {
                access.hits().showOtherSide(address, into);
            }
        }
        return count;
    }

    /** Forgets what a debugger that has gone had set up, since the next one knows nothing of it. */
    public void forgetDebugger() {
        spaces.clear();
        signals.forget();
        access = null;
        interruptWanted.set(false);
    }

    public boolean canRunBackwards() {
        return system instanceof Timeline;
    }

    /** The monitor commands for history, if the system has any. */
    public List<MonitorCommand> historyCommands() {
        return system instanceof Timeline timeline
                ? new TimelineCommands(timeline, time -> goTo(timeline, time)).commands()
                : List.of();
    }

    /** Sets what {@link #proceed} will do, and hands out or discards the signals that the resume speaks of. */
    public void plan(Resume resume, Interests interests) {
        if (resume.backwards()) {
            signals.makeStale();
            // gdb forgets the signal of the thread that it resumes.
            signals.forgetStale(threads().stream()
                    .filter(resume.actions().get(0).threads()::contains)
                    .toList());
        } else {
            signals.settle(resume, threads());
            // A function call passes no signal, and afterwards gdb remembers the old one again.
            if (system instanceof Timeline timeline && !timeline.isOnDetour()) {
                signals.forgetStale(threads().stream()
                        .filter(thread -> resume.actionFor(thread) != null)
                        .toList());
            }
        }
        plan = new Plan(system, resume, interests, threads());
        otherSide = false;
        system.clearInterrupt();
        for (GuestProcess process : processes()) {
            stopPoints(process).arm(plan.leader(process).cpu(), system.time(), plan.direction());
        }
    }

    /** Runs as planned, until something happens that the debugger is to hear of. */
    public Halt proceed() {
        Halt owed = access != null && access.time() == system.time() && plan.test(access.tid()) ? owed(access) : null;
        if (owed != null) {
            return owed;
        }
        int due = plan.isShared() ? turns.takeDue(waiting()) : 0;
        Event early = due == 0 ? null : plan.handTurnTo(due);
        Halt halt = early == null || early instanceof Event.TimeReached ? null : judge(early);
        while (halt == null) {
            if (interruptWanted.get()) {
                system.interrupt();
            }
            halt = judge(plan.run());
        }
        if (plan.isShared() && halt.tid() != 0) {
            turns.halted(halt.tid(), plan.hasRunOneInstruction());
        }
        return halt;
    }

    /** The resumed threads that could be given the CPU. */
    private List<Integer> waiting() {
        List<Integer> waiting = new ArrayList<>();
        for (int tid : system.waitingThreads()) {
            if (plan.test(tid)) {
                waiting.add(tid);
            }
        }
        return waiting;
    }

    /** Halts the current resume with {@link Event.Interrupted}, or else the next: Ctrl-C is never lost. */
    public void interrupt() {
        interruptWanted.set(true);
        system.interrupt();
    }

    /** Ends the current run soon with {@link Halt.Paused}, unseen by the guest. */
    public void pause() {
        system.interrupt();
    }

    private boolean goTo(Timeline timeline, long time) {
        signals.makeStale();
        access = null;
        system.clearInterrupt();
        boolean arrived = timeline.goTo(time);
        interruptWanted.set(false);
        return arrived;
    }

    /**
     * The halt that is still due for the access just made. gdb cannot read a value above its {@code max-value-size},
     * takes it for unchanged, and resumes without a word; so it would never stop.
     */
    private @Nullable Halt owed(Access last) {
        Watchpoint unread = last.hits().takeUnread();
        if (unread != null && !plan.isStep() && spaces.hasWatchpoints()) {
            plan.say("stopped for a write to the " + unread.length() + " watched bytes at 0x"
                    + Long.toHexString(unread.start()) + ", which gdb did not read; 'set max-value-size unlimited'"
                    + " before 'watch' lets it");
            return Halt.trap(last.tid());
        }
        return last.hits().hasNext()
                ? new Halt.AtWatchpoint(last.tid(), last.hits().next())
                : null;
    }

    /** The halt that an event amounts to; null if the resume goes on. */
    private @Nullable Halt judge(Event event) {
        GuestThread thread = system.thread(event.tid());
        if (event instanceof Event.Interrupted) {
            return interruptWanted.getAndSet(false) ? interrupted(event.tid()) : new Halt.Paused();
        } else if (event instanceof Event.Breakpoint && thread != null) {
            return atBreakpoint(thread);
        } else if (event instanceof Event.AboutToEdit && thread != null) {
            return spaces.hasBreakpointAt(thread) ? atBreakpoint(thread) : null;
        } else if (event instanceof Event.Watchpoint watchpoint) {
            access = new Access(watchpoint.tid(), new WatchHits(watchpoint.hits(), plan.direction()), system.time());
            return new Halt.AtWatchpoint(access.tid(), access.hits().next());
        } else if (event instanceof Event.Stepped && thread != null) {
            return afterStep(thread);
        } else if (event instanceof Event.Diverted diverted && thread != null) {
            boolean halts = plan.beganWith(diverted, thread);
            boolean hardware = stopPoints(thread.process())
                    .breakpoints()
                    .isHardware(thread.cpu().pc());
            return halts ? new Halt.AtBreakpoint(thread.tid(), hardware) : null;
        } else if (event instanceof Event.Signalled signalled) {
            signals.add(signalled.tid(), signalled.signal());
        } else if (event instanceof Event.Forked fork) {
            return afterFork(fork);
        } else if (event instanceof Event.VforkDone && !plan.wants(RunRequest.Report.VFORK)) {
            return null;
        } else if (event instanceof Event.Executed) {
            spaces.retain(processes(), system.processes());
            return plan.wants(RunRequest.Report.EXEC) ? new Halt.Reported(event) : Halt.trap(event.tid());
        } else if (event instanceof Event.Exited exit) {
            release(exit.pid());
        }
        return new Halt.Reported(event);
    }

    /** Blames Ctrl-C on a thread that the debugger resumed, by choice the one that ran last. */
    private Halt interrupted(int lastToRun) {
        int tid = 0;
        for (GuestThread thread : threads()) {
            if (plan.test(thread.tid()) && (tid == 0 || thread.tid() == lastToRun)) {
                tid = thread.tid();
            }
        }
        return new Halt.Reported(tid == 0 ? new Event.NothingToRun() : new Event.Interrupted(tid));
    }

    private @Nullable Halt atBreakpoint(GuestThread thread) {
        Breakpoints breakpoints = stopPoints(thread.process()).breakpoints();
        long pc = thread.cpu().pc();
        return switch (breakpoints.judge(pc, system.time(), plan.direction())) {
            case STOP -> {
                // So ends each of gdb's steps in software. Told of a breakpoint, gdb would read the code to look for
                // it.
                boolean hardware = breakpoints.isHardware(pc);
                yield !hardware && plan.hasRunOneInstruction()
                        ? Halt.trap(thread.tid())
                        : new Halt.AtBreakpoint(thread.tid(), hardware);
            }
            case FAILED -> {
                plan.say("the dprintf here cannot be evaluated");
                yield Halt.trap(thread.tid());
            }
            case PASS -> {
                plan.pass(thread.tid());
                yield null;
            }
            case RETRY -> null;
        };
    }

    /** A step passes breakpoints, so a range ends early at one. The protocol lets a range end anywhere. */
    private @Nullable Halt afterStep(GuestThread thread) {
        long pc = thread.cpu().pc();
        boolean goesOn = plan.keepsSteppingAt(pc) && !spaces.hasBreakpointAt(thread);
        return goesOn ? null : Halt.trap(thread.tid());
    }

    /** A debugger that does not hear of a fork cannot know the child, which therefore runs free. */
    private @Nullable Halt afterFork(Event.Forked fork) {
        if (plan.wants(fork.vfork() ? RunRequest.Report.VFORK : RunRequest.Report.FORK)) {
            attached.add(fork.child());
            return new Halt.Reported(fork);
        }
        system.trace(fork.child(), false);
        return null;
    }

    private void release(int pid) {
        attached.remove(pid);
        if (system.process(pid) != null) {
            system.trace(pid, false);
        }
        spaces.retain(processes(), system.processes());
    }
}
