package dev.tdb.engine.internal.timeline;

import static dev.tdb.engine.internal.session.Script.exited;
import static dev.tdb.engine.internal.session.Script.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Script;
import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.RunRequest;
import dev.tdb.sdt.internal.toy.ToySystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final int LAPS = 2000;
    private static final Halt AT_START = new Halt.Reported(new Event.HistoryEnded(true));

    @Property(tries = 20)
    void everyTimeLooksAsItFirstDid(
            @ForAll @Size(min = 20, max = 40) List<@IntRange(max = 1500) Integer> times,
            @ForAll @IntRange(min = 20, max = 2000) int spacing)
            throws MonitorException {
        try (Script script = new Script(LAPS, 2)) {
            script.monitor("record spacing " + spacing);
            List<List<Long>> firstPass = new ArrayList<>();
            Random turns = new Random(spacing);
            for (int time = 0; time <= 1500; time++) {
                firstPass.add(state(script.toy));
                int held = turns.nextInt(20) == 0 ? script.toy.history().turn() : 0;
                script.timeline.run(RunRequest.FREELY.withUntil(time + 1).withThreads(tid -> tid != held));
            }
            for (int time : times) {
                script.control.goTo(time);
                assertThat(state(script.toy)).as("time %d", time).isEqualTo(firstPass.get(time));
            }
        }
    }

    @Test
    void aStepBackUndoesTheLastInstructionOfItsOwnThread() {
        try (Script script = new Script(LAPS, 2)) {
            List.of(PID, PID, PID, PID + 1, PID + 1).forEach(script::step);

            assertThat(script.stepBack(PID)).isEqualTo(Halt.trap(PID));
            assertThat(script.place()).isEqualTo(place(LOOP, 0));
            assertThat(script.stepBack(PID + 1)).isEqualTo(AT_START);
        }
    }

    @Test
    void aRunBackwardsFindsTheLatestStopInAnyStretch() throws BadBytecodeException, MonitorException {
        try (Script script = new Script(LAPS, 1)) {
            script.monitor("record spacing 1000");
            script.runTo(PRINT, LAPS);
            script.breakAt(NOP);
            script.runBack();
            script.runBack();
            assertThat(script.place()).isEqualTo(place(NOP, LAPS - 1));

            script.breakAt(NOP, 7);
            assertThat(script.runBack()).isEqualTo(new Halt.AtBreakpoint(PID, false));
            assertThat(script.place()).isEqualTo(place(NOP, 7));
            assertThat(script.runBack()).isEqualTo(AT_START);
            assertThat(script.toy.time()).isZero();
        }
    }

    @Test
    void goingBackwardsAWatchpointStopsBeforeTheWrite() throws BadBytecodeException {
        try (Script script = new Script(LAPS, 1)) {
            script.runTo(NOP, 9);
            script.watchpoints.insert(new Watchpoint(WatchKind.WRITE, COUNT, 8));
            assertThat(List.of(script.stepBack(PID), script.runBack())).hasOnlyElementsOfType(Halt.AtWatchpoint.class);
            assertThat(script.place()).isEqualTo(place(STORE, 8));
            assertThat(script.toy.word(COUNT)).isEqualTo(7);
        }
    }

    @Test
    void aJourneyPassesBreakpointsAndLeavesThemInPlace() throws BadBytecodeException, MonitorException {
        try (Script script = new Script(LAPS, 1)) {
            script.runTo(NOP, 1000);
            script.monitor("bookmark late");
            script.runBack();
            script.breakAt(STORE);
            script.run();

            script.monitor("goto late");
            assertThat(script.place()).isEqualTo(place(NOP, 1000));
            script.run();
            assertThat(script.place()).isEqualTo(place(STORE, 1001));
        }
    }

    @Test
    void aReplayPrintsNothingAndRunsOnAtTheFrontier() throws BadBytecodeException {
        try (Script script = new Script(3, 1)) {
            script.runTo(EXIT, 3);
            script.runBack();
            assertThat(script.run()).isEqualTo(exited(3));
            assertThat(script.toy.output()).containsExactly(3L);
        }
    }

    @Test
    void aCommandThatIsRefusedMovesNothing() throws BadBytecodeException, MonitorException {
        try (Script script = new Script(3, 1)) {
            script.runTo(NOP, 2);
            assertThatThrownBy(() -> script.monitor("goto +1")).hasMessageContaining("history runs from 0 to 24");
            script.monitor("goto -2");
            assertThatThrownBy(() -> script.monitor("record off")).hasMessageContaining("in the past");
            assertThat(script.monitor("when")).startsWith("time 22 ");
        }
    }

    @Test
    void withHistoryOffThereIsNoWayBack() throws BadBytecodeException, MonitorException {
        try (Script script = new Script(3, 1)) {
            script.monitor("record off");
            script.runTo(NOP, 2);
            assertThat(script.runBack()).isEqualTo(AT_START);
            assertThat(script.console).contains("history is off");

            script.monitor("record on");
            script.runTo(NOP, 3);
            script.runBack();
            assertThat(script.place()).isEqualTo(place(NOP, 2));
        }
    }

    @Test
    void aProgramThatHasEndedComesBackWithoutItsBreakpoints() throws BadBytecodeException, MonitorException {
        try (Script script = new Script(3, 1)) {
            script.runTo(NOP, 2);
            script.monitor("bookmark second");
            script.breakAt(ENTRY);
            script.run();
            assertThat(script.timeline.keepEnd(PID)).isTrue();
            assertThat(script.monitor("goto second")).contains("'tdb goto 24'", "'attach 1'");
            assertThatThrownBy(() -> script.monitor("goto +1")).hasMessageContaining("out of reach");

            assertThat(script.session.revive()).isEqualTo(Halt.trap(PID));
            assertThat(script.toy.time()).isZero();
            script.monitor("goto end");
            assertThat(script.place()).isEqualTo(place(EXIT, 3));
            script.monitor("goto second");
            assertThat(script.place()).isEqualTo(place(NOP, 2));
            assertThat(script.runBack()).isEqualTo(AT_START);
            assertThat(script.run()).isEqualTo(exited(3));
            assertThat(script.toy.output()).containsExactly(3L);
        }
    }

    @Test
    void withHistoryOffItDoesNot() throws MonitorException {
        try (Script script = new Script(3, 1)) {
            script.monitor("record off");
            script.run();
            assertThat(script.timeline.keepEnd(PID)).isFalse();
        }
    }

    private static List<Long> state(ToySystem toy) {
        return List.of(toy.pc(PID), toy.count(PID), toy.pc(PID + 1), toy.count(PID + 1), toy.word(COUNT));
    }
}
