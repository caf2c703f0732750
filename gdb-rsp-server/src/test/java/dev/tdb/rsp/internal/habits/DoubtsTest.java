package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.TRAP;
import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.BadBytecodeException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DoubtsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @Test
    void aStepThatEndsUnderAFalseConditionIsReported() throws BadBytecodeException {
        gdb.laps(1);
        gdb.insertIf(BRANCH, 7);
        assertThat(gdb.resume()).isEqualTo(TRAP);
        assertThat(gdb.place()).isEqualTo(place(BRANCH, 1));
    }

    @Test
    void afterOneStopAndTheStepPastItTheConditionIsTrusted() throws BadBytecodeException {
        gdb.insertIf(STORE, 7);
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(STORE, 1));

        stepOver(STORE, 7);
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(STORE, 7));
    }

    @Test
    void aConditionThatStaysInsertedIsDoubtedAgainAtALaterCommand() throws BadBytecodeException {
        gdb.insertIf(STORE, 7);
        gdb.resume();
        stepOver(STORE, 7);
        gdb.runTo(ADD);
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(STORE, 2));
    }

    @Test
    void twoConditionsInOneLoopDoNotKeepEachOtherInDoubt() throws BadBytecodeException {
        gdb.insertIf(LOOP + 12, 99);
        gdb.insertIf(STORE, 9);
        int stops = 0;
        for (gdb.resume(); gdb.toy.count(PID) < 9; gdb.resume()) {
            stepOver(gdb.toy.pc(PID), gdb.toy.pc(PID) == STORE ? 9 : 99);
            stops++;
        }
        assertThat(stops).isEqualTo(2);
    }

    @Test
    void aConditionThatIsNewAtARunBackwardsIsTrusted() throws BadBytecodeException {
        gdb.runTo(PRINT);
        gdb.insertIf(STORE, 4);
        gdb.resumeBackwards();
        assertThat(gdb.place()).isEqualTo(place(STORE, 4));
    }

    @Test
    void aStepThatEndsAtTheTimeOfAnEarlierDoubtIsReportedToo() throws BadBytecodeException {
        gdb.insertIf(STORE, 7);
        gdb.resume();
        gdb.remove(STORE);
        gdb.resumeBackwards();
        gdb.insertIf(STORE, 7);
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(STORE, 1));
    }

    private void stepOver(long address, int count) throws BadBytecodeException {
        gdb.remove(address);
        gdb.runTo(address + 4);
        gdb.insertIf(address, count);
    }
}
