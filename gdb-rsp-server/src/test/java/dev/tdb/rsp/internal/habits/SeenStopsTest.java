package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SeenStopsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @Test
    void aStopIsSeenOnceGdbListsTheThreads() {
        gdb.runTo(STORE);
        assertThat(gdb.adapter.isStopSeen()).isFalse();
        gdb.adapter.threadsListed();
        assertThat(gdb.adapter.isStopSeen()).isTrue();
        gdb.runTo(NOP);
        assertThat(gdb.adapter.isStopSeen()).isFalse();
    }
}
