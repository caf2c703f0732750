package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.session.Halt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WatchStopTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void stopAtAWrite() {
        gdb.watch(COUNT, 8);
        gdb.resume();
    }

    @Test
    void aStopCanBeRepeatedOnce() {
        assertThat(gdb.adapter.repeatWatchStop()).isTrue();
        assertThat(gdb.resume()).isInstanceOf(Halt.AtWatchpoint.class);
        assertThat(gdb.place()).isEqualTo(place(NOP, 1));

        assertThat(gdb.adapter.repeatWatchStop()).isFalse();
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(NOP, 2));
    }

    @Test
    void notWhereGdbHasABreakpoint() {
        gdb.insert(NOP);
        assertThat(gdb.adapter.repeatWatchStop()).isFalse();
    }

    @Test
    void aMoveInTimeEndsIt() throws MonitorException {
        gdb.adapter.repeatWatchStop();
        gdb.monitor("goto +0");
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(NOP, 2));
    }
}
