package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.monitor.MonitorException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AllocationsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void fillWhatACallInThePastReturns() throws MonitorException {
        gdb.laps(6);
        gdb.monitor("goto -36");
        gdb.call();
        gdb.write(ROOM, 42);
    }

    @Test
    void ifACallFollowsItWasAnArgument() {
        gdb.call();
        gdb.runTo(PRINT);
        assertThat(List.of(gdb.read(ROOM), gdb.read(COPY))).containsOnly(0L);
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void otherwiseItStaysAndSoDoesTheCall() {
        gdb.runTo(PRINT);
        assertThat(List.of(gdb.read(ROOM), gdb.read(COPY))).containsExactly(42L, 3L);
        assertThat(gdb.console).contains("a new future");
    }
}
