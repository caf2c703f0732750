package dev.tdb.engine.internal.timeline;

import static dev.tdb.engine.internal.session.Script.exited;
import static dev.tdb.engine.internal.session.Script.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Script;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.toy.ToyView;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts in the past: in the third of ten laps, with the frontier in the eighth. */
class EditingTest {
    private static final String BRANCHED = "a new future starts there";

    @AutoClose
    private final Script script = new Script(10, 1);

    private final Editing editing = script.timeline.editing();

    @BeforeEach
    void goBack() throws BadBytecodeException, MonitorException {
        script.runTo(NOP, 3);
        script.monitor("bookmark early");
        script.runTo(NOP, 8);
        script.monitor("bookmark late");
        script.monitor("goto early");
    }

    @Test
    void anEditStartsANewFutureAtTheNextMove() throws MonitorException {
        script.setRegister(1, 5);
        assertThat(editing.isOnDetour()).isTrue();
        script.step(PID);

        assertThat(script.console).contains(BRANCHED);
        assertThat(script.monitor("bookmark")).contains("early").doesNotContain("late");
        script.runBack();
        assertThat(script.run()).isEqualTo(exited(5));
    }

    @Test
    void editsThatCancelOutKeepTheFuture() {
        script.setRegister(1, 5);
        script.setRegister(1, 10);
        assertThat(script.run()).isEqualTo(exited(10));
        assertThat(script.console).isEmpty();
    }

    @Test
    void aRecordingDropsEdits() {
        script.toy.freeze();
        script.setRegister(1, 5);
        assertThat(script.run()).isEqualTo(new Halt.Reported(new Event.HistoryEnded(false)));
        assertThat(script.place()).isEqualTo(place(NOP, 8));
        assertThat(script.console).contains("your edits are dropped");
    }

    @Test
    void whatACallChangesLastsUntilTheNextMove() {
        call();
        assertThat(script.toy.word(COPY)).isEqualTo(3);

        script.step(PID);
        assertThat(script.toy.word(COPY)).isZero();
        assertThat(script.place()).isEqualTo(place(BRANCH, 3));
        assertThat(script.console).isEmpty();
    }

    @Test
    void aCallThatEndsTheProgramIsTakenBack() {
        script.setRegister(ToyView.PC, EXIT - 4);
        editing.beginCall(PID);
        assertThat(script.run()).isEqualTo(Halt.trap(PID));
        assertThat(script.place()).isEqualTo(place(NOP, 3));
        assertThat(script.run()).isEqualTo(exited(10));
    }

    @Test
    void anEditThatIsDisownedChangesNothing() {
        Edit argument = new Edit.WriteMemory(PID, ROOM, new byte[] {1});
        script.timeline.edit(argument);
        editing.disown(argument::equals);
        script.step(PID);
        assertThat(script.toy.word(ROOM)).isZero();
        assertThat(script.console).isEmpty();
    }

    @Test
    void callsThatAreKeptBecomePartOfTheNewFuture() {
        call();
        editing.keepCalls(true);
        script.step(PID);
        assertThat(script.toy.word(COPY)).isEqualTo(3);
        assertThat(script.console).contains(BRANCHED);
    }

    @Test
    void aCallAtTheFrontierStaysAndIsPassedOver() throws MonitorException {
        script.monitor("goto late");
        call();
        script.step(PID);
        script.breakAt(FUNCTION);
        script.stepBack(PID);
        script.stepBack(PID);
        assertThat(script.place()).isEqualTo(place(STORE, 8));

        script.breakAt(PRINT);
        script.run();
        assertThat(script.place()).isEqualTo(place(PRINT, 10));
        assertThat(script.toy.word(COPY)).isEqualTo(8);
    }

    @Test
    void aBreakpointCanBePassedInThePastAlone() {
        script.breakAt(STORE);
        editing.passInPast(thread -> thread.cpu().pc() == STORE);
        assertThat(script.runBack()).isEqualTo(new Halt.Reported(new Event.HistoryEnded(true)));
        script.run();
        assertThat(script.place()).isEqualTo(place(STORE, 9));
    }

    /** Calls the function, and puts the thread back. */
    private void call() {
        script.setRegister(ToyView.PC, FUNCTION);
        editing.beginCall(PID);
        script.breakAt(ENTRY);
        assertThat(script.run()).isEqualTo(new Halt.AtBreakpoint(PID, false));
        script.breakpoints.remove(ENTRY, false);
        script.setRegister(3, 0);
        script.setRegister(ToyView.PC, NOP);
        editing.endCall(PID);
    }
}
