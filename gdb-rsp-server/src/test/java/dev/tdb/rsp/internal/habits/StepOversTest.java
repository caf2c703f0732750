package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.BadBytecodeException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StepOversTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void stopAtACondition() throws BadBytecodeException {
        gdb.insertIf(STORE, 1);
        gdb.resume();
        gdb.remove(STORE);
    }

    @Test
    void theStepOverAConditionLeavesItsCodeInPlace() throws BadBytecodeException {
        List<Integer> before = locations();
        gdb.runTo(NOP);
        assertThat(locations()).isNotEmpty().isEqualTo(before);

        gdb.insertIf(STORE, 1);
        gdb.runTo(BRANCH);
        assertThat(locations()).isEqualTo(before);
    }

    @Test
    void aConditionThatDoesNotComeBackIsTakenOut() {
        List<Integer> before = locations();
        gdb.runTo(NOP);
        gdb.runTo(PRINT);
        assertThat(locations()).doesNotContainAnyElementsOf(before);
    }

    private List<Integer> locations() {
        return gdb.adapter.session().stopPoints(gdb.process).engine().mapAddress(STORE);
    }
}
