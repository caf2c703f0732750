package dev.tdb.rsp.internal.habits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CurrentThreadTest {
    private final CurrentThread current = new CurrentThread();

    private int afterAsking(int... tids) {
        for (int tid : tids) {
            current.asked(tid, List.of(1, 2, 3));
        }
        return current.get();
    }

    @Test
    void itIsTheOneThatHaltedUntilAnotherIsSelected() {
        current.set(3);
        assertThat(afterAsking()).isEqualTo(3);
        assertThat(afterAsking(1, 2, 1, 3, 1, 2)).isEqualTo(2);
        current.set(1);
        assertThat(afterAsking()).isEqualTo(1);
    }

    @Test
    void aCommandForAllThreadsLeavesItAsItWas() {
        current.set(3);
        assertThat(afterAsking(3, 2, 1)).isEqualTo(3);
        assertThat(afterAsking(1, 3, 1, 2, 3, 2, 1, 3, 2, 1)).isEqualTo(2);
    }
}
