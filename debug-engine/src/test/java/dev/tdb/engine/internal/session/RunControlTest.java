package dev.tdb.engine.internal.session;

import static dev.tdb.engine.internal.session.Script.exited;
import static dev.tdb.engine.internal.session.Script.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.stop.Breakpoint;
import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.RunRequest;
import dev.tdb.sdt.internal.toy.ToySystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RunControlTest {
    private static final Halt AT_BREAKPOINT = new Halt.AtBreakpoint(PID, false);

    @AutoClose
    private final Script one = new Script(5, 1);

    @AutoClose
    private final Script three = new Script(5, 3);

    @Test
    void theEndOfAProcessEndsTheHoldOnIt() {
        assertThat(one.run()).isEqualTo(exited(5));
        assertThat(one.session.isAttached(PID)).isFalse();
        assertThat(one.toy.output()).containsExactly(5L);
    }

    @Test
    void aBreakpointHoldsARunAndLetsAStepPass() {
        one.breakAt(STORE);
        assertThat(List.of(one.run(), one.run())).containsOnly(AT_BREAKPOINT);
        assertThat(one.place()).isEqualTo(place(STORE, 1));

        assertThat(one.step(PID)).isEqualTo(Halt.trap(PID));
        assertThat(one.run()).isEqualTo(AT_BREAKPOINT);
        assertThat(one.place()).isEqualTo(place(STORE, 2));

        one.breakpoints.remove(STORE, false);
        assertThat(one.run()).isEqualTo(exited(5));
    }

    @Test
    void anInstructionWithNoOpsStopsApartFromItsSuccessor() {
        one.breakAt(NOP);
        one.breakAt(BRANCH);
        one.run();
        assertThat(one.place()).isEqualTo(place(NOP, 1));

        one.breakpoints.remove(NOP, false);
        one.run();
        assertThat(one.place()).isEqualTo(place(BRANCH, 1));
    }

    @Test
    void aBreakpointIsHardwareOnlyIfAllAtItsAddressAre() {
        one.breakpoints.insert(new Breakpoint(STORE, true, List.of(), List.of()));
        assertThat(one.run()).isEqualTo(new Halt.AtBreakpoint(PID, true));
        one.breakAt(STORE);
        assertThat(one.run()).isEqualTo(AT_BREAKPOINT);
    }

    @Test
    void onlyTheNetChangeCounts() {
        one.breakAt(STORE);
        one.breakAt(NOP);
        one.run();
        one.breakpoints.remove(STORE, false);
        one.breakpoints.remove(NOP, false);
        one.breakAt(NOP);
        one.breakAt(PRINT);

        assertThat(one.breakpoints.changed()).containsExactly(STORE, NOP, PRINT);
        assertThat(one.breakpoints.added()).containsExactly(PRINT);
        assertThat(one.breakpoints.isWithdrawn(STORE)).isTrue();
        assertThat(one.breakpoints.isWithdrawn(NOP)).isFalse();
    }

    @Test
    void anAwaitedArrivalStopsOnceWhateverTheCondition() throws BadBytecodeException {
        one.breakAt(STORE, 4);
        one.breakpoints.await(STORE, time -> true);
        one.run();
        assertThat(one.place()).isEqualTo(place(STORE, 1));

        one.step(PID);
        one.run();
        assertThat(one.place()).isEqualTo(place(STORE, 4));
    }

    @Test
    void anArrivalThatIsTurnedDownIsLeftToTheCondition() throws BadBytecodeException {
        List<Long> asked = new ArrayList<>();
        one.breakAt(STORE, 3);
        one.breakpoints.await(STORE, time -> !asked.add(time));
        one.run();

        assertThat(one.place()).isEqualTo(place(STORE, 3));
        assertThat(asked).containsExactly(11L);
    }

    @Test
    void commandsRunInPlaceOfStoppingAndOnlyForwards() throws BadBytecodeException {
        one.breakpoints.insert(new Breakpoint(NOP, false, List.of(), List.of(AgentExpression.command(printCount()))));
        one.runTo(PRINT, 5);
        one.runBack();
        assertThat(one.console).hasToString("1 2 3 4 5 ");
    }

    @Test
    void commandsThatFailHalt() throws BadBytecodeException {
        byte[] readsAddressZero = {0x22, 0, 0x17, 0x27};
        one.breakpoints.insert(
                new Breakpoint(NOP, false, List.of(), List.of(AgentExpression.command(readsAddressZero))));
        assertThat(one.run()).isEqualTo(new Halt.CommandsFailed(PID));
    }

    @Test
    void aRangeIsSteppedToItsEndOrToABreakpoint() {
        Resume.Action throughLoop = new Resume.Action(Threads.ALL, 0, true, ENTRY, BRANCH + 4);
        one.breakAt(NOP);
        assertThat(one.resume(throughLoop)).isEqualTo(Halt.trap(PID));
        assertThat(one.place()).isEqualTo(place(NOP, 1));

        one.breakpoints.remove(NOP, false);
        one.resume(throughLoop);
        assertThat(one.place()).isEqualTo(place(BRANCH + 4, 5));
    }

    @Test
    void aWatchpointStopsAfterTheWriteThatItsFilterAccepts() throws BadBytecodeException {
        Watchpoint count = new Watchpoint(WatchKind.WRITE, COUNT, 8);
        byte[] holdsThree = {0x24, 0, 4, 0, 0, 0x1a, 0x22, 3, 0x13, 0x27};
        one.watchpoints.insert(count);
        one.watchpoints.setFilters(Map.of(count, List.of(AgentExpression.condition(holdsThree))));

        assertThat(((Halt.AtWatchpoint) one.run()).range()).isEqualTo(count);
        assertThat(one.place()).isEqualTo(place(NOP, 3));
    }

    @Test
    void onlyTheSignalsOfInterestHalt() {
        one.toy.send(PID, ToySystem.HANDLED);
        assertThat(one.run()).isEqualTo(new Halt.Reported(new Event.Signalled(PID, ToySystem.HANDLED)));

        three.interests = three.interests.withSignals(RunRequest.NONE);
        three.toy.send(PID, 11);
        assertThat(three.run()).isEqualTo(new Halt.Reported(new Event.Exited(PID, new ExitStatus(139, 11, ""))));
    }

    @Test
    void anInterruptWaitsForTheNextResumeAndBlamesAResumedThread() {
        three.control.interrupt();
        assertThat(three.resume(Resume.Action.run(Threads.only(PID + 1), 0)))
                .isEqualTo(new Halt.Reported(new Event.Interrupted(PID + 1)));
        assertThat(three.run()).isEqualTo(exited(5));
    }

    @Test
    void aPauseLeavesThePlanInPlace() {
        one.breakAt(PRINT);
        one.control.plan(Resume.ALL, one.interests);
        one.control.pause();
        assertThat(List.of(one.control.proceed(), one.control.proceed()))
                .containsExactly(new Halt.Paused(), AT_BREAKPOINT);
    }

    @Test
    void aThreadThatNoActionNamesIsHeld() {
        three.breakAt(PRINT);
        assertThat(three.resume(Resume.Action.run(Threads.only(PID + 2), 0)))
                .isEqualTo(new Halt.AtBreakpoint(PID + 2, false));
        assertThat(three.place()).isEqualTo(place(ENTRY, 0));
        assertThat(three.control.waiting()).isEmpty();
    }

    @Test
    void aWaitingThreadCanBeGivenItsTurn() {
        three.breakAt(PRINT);
        three.control.plan(Resume.ALL, three.interests);
        assertThat(three.control.waiting()).containsExactly(PID + 1, PID + 2);

        assertThat(three.control.giveTurn(PID + 2)).isNull();
        assertThat(three.control.proceed()).isEqualTo(new Halt.AtBreakpoint(PID + 2, false));
    }

    @Test
    void aProcessThatIsLetGoMeetsNoBreakpoint() {
        one.breakAt(STORE);
        one.run();
        one.session.detach(PID);
        assertThat(FreeRun.run(one.timeline, false)).isEqualTo(FreeRun.End.FINISHED);
        assertThat(one.toy.output()).containsExactly(5L);
    }
}
