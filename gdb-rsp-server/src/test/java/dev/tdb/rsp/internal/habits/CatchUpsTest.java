package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.session.Halt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CatchUpsTest {
    private static final int WAITER = PID + 1;

    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 2);

    @BeforeEach
    void stopTheOtherThread() {
        gdb.runTo(STORE);
        gdb.toy.seemToWait(WAITER, "futex");
    }

    @Test
    void aBreakpointUnderAWaitingThreadIsReportedOnceBeforeAnythingRuns() {
        long time = gdb.timeline.time();
        gdb.insert(NOP);
        assertThat(gdb.runTo(gdb.toy.pc(WAITER))).isEqualTo(new Halt.AtBreakpoint(WAITER, false));
        assertThat(gdb.timeline.time()).isEqualTo(time);
        assertThat(gdb.resume().tid()).isEqualTo(PID);
    }

    @Test
    void oneThatAUserSetsThereIsNot() {
        gdb.adapter.threadsListed();
        gdb.insert(NOP);
        assertThat(gdb.runTo(gdb.toy.pc(WAITER)).tid()).isEqualTo(PID);
    }
}
