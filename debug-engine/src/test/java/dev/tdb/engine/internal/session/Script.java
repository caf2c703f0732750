package dev.tdb.engine.internal.session;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.monitor.Monitor;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.stop.Breakpoint;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.Watchpoints;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.engine.internal.timeline.TimelineCommands;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.toy.ToySystem;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A session on the toy system, with a word for each thing that a test does to it. */
public final class Script implements AutoCloseable {
    public final ToySystem toy;
    public final Timeline timeline;
    public final Session session;
    public final RunControl control;
    public final Breakpoints breakpoints;
    public final Watchpoints watchpoints;
    public final StringBuilder console = new StringBuilder();
    public Interests interests = Interests.initial(text -> console.append(new String(text, StandardCharsets.UTF_8)));

    public Script(int laps, int threads) {
        toy = new ToySystem(laps, threads);
        timeline = new Timeline(toy, false);
        session = new Session(timeline);
        control = new RunControl(session);
        session.attach(toy.process(PID));
        breakpoints = session.stopPoints(toy.process(PID)).breakpoints();
        watchpoints = session.stopPoints(toy.process(PID)).watchpoints();
    }

    public void breakAt(long address) {
        breakpoints.insert(new Breakpoint(address, false, List.of(), List.of()));
    }

    public void breakAt(long address, int count) throws BadBytecodeException {
        breakpoints.insert(
                new Breakpoint(address, false, List.of(AgentExpression.condition(countIs(count))), List.of()));
    }

    public Halt resume(Resume.Action... actions) {
        return resume(new Resume(List.of(actions), false));
    }

    public Halt run() {
        return resume(Resume.ALL);
    }

    public Halt step(int tid) {
        return resume(stepOf(tid));
    }

    public Halt runBack() {
        return resume(new Resume(Resume.ALL.actions(), true));
    }

    public Halt stepBack(int tid) {
        return resume(new Resume(List.of(stepOf(tid)), true));
    }

    /** Runs until the first thread stands at an address with this count, and leaves no breakpoint there. */
    public void runTo(long address, int count) throws BadBytecodeException {
        breakAt(address, count);
        assertThat(run()).isEqualTo(new Halt.AtBreakpoint(PID, false));
        breakpoints.remove(address, false);
    }

    public void setRegister(int number, long value) {
        assertThat(timeline.edit(new Edit.SetRegister(PID, number, value))).isTrue();
    }

    public String monitor(String line) throws MonitorException {
        return new Monitor(new TimelineCommands(timeline, control::goTo).commands()).run(line);
    }

    /** The pc and the count of the first thread. */
    public List<Long> place() {
        return place(toy.pc(PID), toy.count(PID));
    }

    public static List<Long> place(long pc, long count) {
        return List.of(pc, count);
    }

    public static Halt exited(int code) {
        return new Halt.Reported(new Event.Exited(PID, new ExitStatus(code, 0, "")));
    }

    @Override
    public void close() {
        timeline.close();
    }

    private Halt resume(Resume resume) {
        control.plan(resume, interests);
        return control.proceed();
    }

    private static Resume.Action stepOf(int tid) {
        return new Resume.Action(Threads.only(tid), 0, true, 0, 0);
    }
}
