package dev.tdb.rsp.internal.habits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private final Turns turns = new Turns();

    @Test
    void aSteppedThreadIsServedSoonAndOnce() {
        turns.halted(3, true);
        halt(1, Turns.BEFORE_STEPPED + 1);

        assertThat(turns.takeDue(() -> List.of(2))).as("while it sleeps").isZero();
        assertThat(turns.takeDue(() -> List.of(2, 3))).isEqualTo(3);
        assertThat(turns.takeDue(() -> List.of(2, 3))).isZero();
    }

    @Test
    void anyThreadIsServedInTheEnd() {
        halt(1, Turns.BEFORE_ANY);
        assertThat(turns.takeDue(() -> List.of(2, 3))).isZero();

        halt(1, 1);
        assertThat(turns.takeDue(() -> List.of(2, 3))).isEqualTo(2);
    }

    @Test
    void steppingAloneChangesNoTurn() {
        for (int i = 0; i <= Turns.BEFORE_ANY; i++) {
            turns.halted(1, true);
        }

        assertThat(turns.takeDue(() -> List.of(2))).isZero();
    }

    private void halt(int tid, int times) {
        for (int i = 0; i < times; i++) {
            turns.halted(tid, false);
        }
    }
}
