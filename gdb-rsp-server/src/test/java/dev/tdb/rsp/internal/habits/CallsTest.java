package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.HANDLED;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.toy.ToyIsa;
import dev.tdb.sdt.internal.toy.ToyView;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void goBack() throws MonitorException {
        gdb.laps(6);
        gdb.monitor("goto -36");
        assertThat(gdb.place()).isEqualTo(place(NOP, 3));
    }

    @Test
    void callsInThePastKeepTheFuture() {
        gdb.call();
        gdb.call();
        assertThat(gdb.read(COPY)).isEqualTo(3);
        gdb.runTo(PRINT);
        assertThat(gdb.read(COPY)).isZero();
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void anAssignmentBeforeACallIsStillMeant() {
        gdb.write(ToyIsa.DATA + 0x2000, 42);
        gdb.call();
        gdb.runTo(PRINT);
        assertThat(List.of(gdb.read(ToyIsa.DATA + 0x2000), gdb.read(COPY))).containsExactly(42L, 0L);
        assertThat(gdb.console).contains("a new future");
    }

    @Test
    void aJumpIsNoCall() {
        gdb.setRegister(ToyView.PC, PRINT - 4);
        gdb.resume();
        assertThat(gdb.toy.output()).containsExactly(3L);
    }

    @Test
    void aRunBackwardsPassesOverACallAtTheFrontier() throws MonitorException {
        gdb.monitor("goto end");
        gdb.call();
        gdb.runTo(BRANCH);
        gdb.insert(FUNCTION);
        assertThat(gdb.resumeBackwards()).isEqualTo(new Halt.Reported(new Event.HistoryEnded(true)));
    }

    @Test
    void aCallThatIsLeftUnfinishedNeverSeemsToReturn() {
        gdb.setUpCall();
        gdb.insert(ENTRY);
        gdb.runTo(FUNCTION + 4);
        assertThat(gdb.resumeBackwards()).isEqualTo(new Halt.Reported(new Event.HistoryEnded(true)));
        gdb.runTo(STORE);
        assertThat(gdb.place()).isEqualTo(place(STORE, 1));
    }

    @Test
    void aSignalWaitsForTheCallAndIsThenTakenAsItWas() throws MonitorException {
        gdb.monitor("goto end");
        gdb.toy.send(PID, HANDLED);
        gdb.resume();
        gdb.resumeWith(HANDLED);
        gdb.monitor("goto -1");
        gdb.call();
        gdb.runTo(PRINT);
        assertThat(gdb.read(COPY)).isEqualTo(6);
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void afterACallGdbStillDecidesOnTheSignalThatItWasShown() throws MonitorException {
        stopForASignalAtTheFrontier();
        gdb.call();
        assertThat(gdb.toy.thread(PID).stopSignal()).isEqualTo(HANDLED);
        gdb.write(COPY, 0);
        gdb.runTo(PRINT);
        assertThat(gdb.read(COPY)).isZero();
    }

    @Test
    void aSignalThatGdbHasForgottenWaitsForACallAtTheFrontier() throws MonitorException {
        stopForASignalAtTheFrontier();
        gdb.monitor("goto -5");
        gdb.monitor("goto end");
        gdb.call();
        gdb.write(COPY, 0);
        gdb.runTo(PRINT);
        assertThat(gdb.read(COPY)).isEqualTo(6);
    }

    private void stopForASignalAtTheFrontier() throws MonitorException {
        gdb.monitor("goto end");
        gdb.toy.send(PID, HANDLED);
        assertThat(gdb.resume()).isEqualTo(new Halt.Reported(new Event.Signalled(PID, HANDLED)));
    }
}
