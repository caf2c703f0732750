package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.HANDLED;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.sdt.internal.system.Event;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShownSignalsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void stopAtASignal() {
        gdb.laps(2);
        gdb.toy.send(PID, HANDLED);
        assertThat(gdb.resume()).isEqualTo(new Halt.Reported(new Event.Signalled(PID, HANDLED)));
    }

    @Test
    void aSignalThatIsShownAndNotPassedIsDiscarded() {
        gdb.runTo(PRINT);
        assertThat(gdb.toy.word(COPY)).isZero();
    }

    @Test
    void oneThatGdbHasNotSeenSinceAMoveIsTakenAsItWas() throws MonitorException {
        gdb.monitor("bookmark struck");
        gdb.resumeWith(HANDLED);
        gdb.runTo(PRINT);
        gdb.monitor("goto struck");
        gdb.runTo(PRINT);
        assertThat(gdb.toy.word(COPY)).isEqualTo(2);
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void oneThatGdbStillPassesAfterAMoveIsIgnored() throws MonitorException {
        gdb.monitor("goto start");
        gdb.insert(NOP);
        gdb.resumeWith(HANDLED);
        assertThat(gdb.place()).isEqualTo(place(NOP, 1));
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void aProcessThatIsLetGoTakesOnlyWhatIsToBeDelivered() {
        gdb.adapter.detach(gdb.process, signal -> signal != HANDLED);
        assertThat(gdb.toy.thread(PID).stopSignal()).isZero();
    }
}
