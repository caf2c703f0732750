package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.monitor.Monitor;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Interests;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.Threads;
import dev.tdb.engine.internal.stop.Breakpoint;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.RunRequest;
import dev.tdb.sdt.internal.toy.Counting;
import dev.tdb.sdt.internal.toy.ToySystem;
import dev.tdb.sdt.internal.toy.ToyView;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;

/** Does to an adapter over the toy system what gdb's packets would. */
final class ToyGdb implements AutoCloseable {
    static final Halt AT_BREAKPOINT = new Halt.AtBreakpoint(PID, false);
    static final Halt TRAP = Halt.trap(PID);

    final ToySystem toy;
    final Timeline timeline;
    final Adapter adapter;
    final GuestProcess process;
    final StringBuilder console = new StringBuilder();
    private final Interests interests = Interests.initial(
                    text -> console.append(new String(text, StandardCharsets.UTF_8)))
            .withReports(Set.of(RunRequest.Report.DIVERSION));

    ToyGdb(int laps, int threads) {
        this(new ToySystem(laps, threads));
    }

    ToyGdb(ToySystem toy) {
        this.toy = toy;
        timeline = new Timeline(toy, false);
        adapter = new Adapter(timeline);
        process = toy.process(PID);
        adapter.attach(process);
    }

    Breakpoints breakpoints() {
        return adapter.session().stopPoints(process).breakpoints();
    }

    void insert(long address) {
        breakpoints().insert(new Breakpoint(address, false, List.of(), List.of()));
    }

    void insertIf(long address, int count) throws BadBytecodeException {
        breakpoints()
                .insert(new Breakpoint(address, false, List.of(AgentExpression.condition(countIs(count))), List.of()));
    }

    void remove(long address) {
        breakpoints().remove(address, false);
    }

    Halt resume() {
        return resume(Resume.ALL);
    }

    Halt resumeWith(int signal) {
        return resume(new Resume(List.of(Resume.Action.run(Threads.ALL, signal)), false));
    }

    Halt resumeBackwards() {
        return resume(new Resume(Resume.ALL.actions(), true));
    }

    Halt stepBack() {
        return resume(new Resume(List.of(new Resume.Action(Threads.only(PID), 0, true, 0, 0)), true));
    }

    Halt resume(Resume resume) {
        adapter.plan(resume, interests);
        return adapter.proceed();
    }

    /** Continues to a breakpoint of gdb's own. */
    Halt runTo(long address) {
        insert(address);
        Halt halt = resume();
        remove(address);
        return halt;
    }

    /** Goes on to the loop's {@link Counting#NOP}, so many times. */
    void laps(int count) {
        for (int i = 0; i < count; i++) {
            runTo(STORE);
            runTo(NOP);
        }
    }

    void setRegister(int number, long value) {
        assertThat(adapter.edit(new Edit.SetRegister(PID, number, value))).isTrue();
    }

    void write(long address, long word) {
        byte[] bytes = ByteBuffer.allocate(Long.BYTES).putLong(word).array();
        assertThat(adapter.edit(new Edit.WriteMemory(PID, address, bytes))).isTrue();
    }

    long read(long address) {
        byte[] bytes = new byte[Long.BYTES];
        adapter.readMemory(toy.thread(PID), address, bytes);
        return ByteBuffer.wrap(bytes).getLong();
    }

    Watchpoint watch(long start, long length) {
        Watchpoint range = new Watchpoint(WatchKind.WRITE, start, length);
        assertThat(adapter.insertWatchpoint(process, range)).isTrue();
        return range;
    }

    /** Sets up a call of {@link Counting#FUNCTION} with an argument on the stack. Returns the registers to put back. */
    CpuState setUpCall() {
        CpuState before = toy.thread(PID).cpu().copy();
        long stack = toy.thread(PID).stackPointer() - 64;
        write(stack + 8, 99);
        setRegister(ToyView.SP, stack);
        setRegister(ToyView.LINK, ENTRY);
        setRegister(ToyView.PC, FUNCTION);
        return before;
    }

    void call() {
        CpuState before = setUpCall();
        assertThat(runTo(ENTRY)).isEqualTo(AT_BREAKPOINT);
        for (int number = 0; number <= ToyView.PC; number++) {
            setRegister(number, new ToyView().read(before, number));
        }
    }

    String monitor(String line) throws MonitorException {
        return new Monitor(adapter.historyCommands()).run(line);
    }

    /** The pc and the count of the first thread. */
    List<Long> place() {
        return place(toy.pc(PID), toy.count(PID));
    }

    static List<Long> place(long pc, long count) {
        return List.of(pc, count);
    }

    @Override
    public void close() {
        timeline.close();
    }
}
