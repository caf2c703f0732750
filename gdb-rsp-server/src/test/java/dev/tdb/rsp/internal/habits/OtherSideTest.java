package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OtherSideTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @Test
    void forwardsItIsTheValueBeforeTheWriteUntilTheNextResume() {
        gdb.laps(3);
        gdb.watch(COUNT, 8);
        gdb.resume();
        assertThat(gdb.adapter.showOtherSide(true)).isTrue();
        assertThat(gdb.read(COUNT)).isEqualTo(3);
        assertThat(gdb.read(COUNT + 4)).as("partly inside").isEqualTo(3L << 32);

        gdb.runTo(BRANCH);
        assertThat(gdb.read(COUNT)).isEqualTo(4);
        assertThat(gdb.adapter.showOtherSide(true)).isFalse();
    }

    @Test
    void backwardsItIsTheValueAfter() {
        gdb.laps(3);
        gdb.watch(COUNT, 8);
        gdb.resumeBackwards();
        assertThat(gdb.read(COUNT)).isEqualTo(2);
        gdb.adapter.showOtherSide(true);
        assertThat(gdb.read(COUNT)).isEqualTo(3);
    }
}
