package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Nesting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.sdt.internal.toy.ToySystem;
import dev.tdb.sdt.internal.toy.ToyView;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RewindsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(ToySystem.nesting());

    @Test
    void aReverseNextFindsACallThatSkippedTheStartOfItsCallee() {
        beginAt(AFTER_LEAF);
        gdb.stepBack();
        goBackByBreakpointAt(LEAF);
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_LEAF);
    }

    @Test
    void soDoesAReverseFinish() {
        beginAt(LEAF_BODY);
        goBackByBreakpointAt(LEAF);
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_LEAF);
    }

    @Test
    void aBreakpointOnTheWayIsHitAndTheJourneyThenGoesOn() {
        beginAt(AFTER_LEAF);
        gdb.insert(LEAF_BODY);
        gdb.stepBack();
        gdb.insert(LEAF);
        gdb.resumeBackwards();
        assertThat(gdb.toy.pc(PID)).isEqualTo(LEAF_BODY);
        goBackByBreakpointAt(LEAF);
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_LEAF);
    }

    @Test
    void aStepBackFromALongJumpUndoesOneInstructionUnlessItIsToPassCalls() {
        beginAt(LANDING);
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(INNER + 8);
        beginAt(LANDING);
        gdb.adapter.passCallsBackwards(true);
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_OUTER);
    }

    @Test
    void anOuterFrameCanBeLeft() {
        beginAt(INNER);
        var callers = gdb.adapter.callers(gdb.toy.thread(PID));
        assertThat(gdb.adapter.leaveBackwards(
                        gdb.toy.thread(PID), callers.placeOf(callers.innermost().older())))
                .isTrue();
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_OUTER);
    }

    @Test
    void aStepThatABreakpointHasEndedOnItsWayToACallIsMadeUp() {
        beginAt(LANDING);
        gdb.insert(INNER);
        gdb.adapter.passCallsBackwards(false);
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(INNER);
        gdb.remove(INNER);
        gdb.adapter.threadsListed();
        assertThat(gdb.adapter.takeLostSteps()).isEqualTo(1);
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(CALLS_OUTER);
        assertThat(gdb.adapter.takeLostSteps()).isZero();
    }

    @Test
    void theLaterPiecesOfALineAreSkippedForOneCommand() {
        beginAt(INNER);
        gdb.adapter.skipBackwards(new TreeMap<>(Map.of(OUTER + 4, AFTER_INNER)));
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(OUTER);
        beginAt(INNER);
        gdb.stepBack();
        assertThat(gdb.toy.pc(PID)).isEqualTo(AFTER_INNER - 4);
    }

    @Test
    void framesThatWereMadeUnseenAreRecalled() throws MonitorException {
        beginAt(INNER);
        gdb.toy.thread(PID).cpu().calls().forget();
        assertThat(gdb.adapter.backtraceCommand(PID).action().run("").lines())
                .containsExactly("#0  0x10034 <inner>", "#1  0x10030 <outer+0xc>", "#2  0x10010 <main+0x10>");
        assertThat(gdb.toy.pc(PID)).isEqualTo(INNER);
    }

    private void beginAt(long address) {
        gdb.runTo(address);
        gdb.adapter.threadsListed();
    }

    private void goBackByBreakpointAt(long start) {
        gdb.insert(start);
        assertThat(gdb.resumeBackwards()).isEqualTo(ToyGdb.AT_BREAKPOINT);
        assertThat(gdb.adapter.readRegister(gdb.toy.thread(PID), ToyView.PC)).isEqualTo(start);
        gdb.remove(start);
        gdb.stepBack();
    }
}
