package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.TRAP;
import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UnreadValuesTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @BeforeEach
    void stopInALargeRange() {
        gdb.watch(COUNT, 100_000);
        gdb.resume();
    }

    @Test
    void aWriteThatGdbDidNotLookAtStopsOnceMore() {
        gdb.read(ROOM);
        assertThat(gdb.resume()).isEqualTo(TRAP);
        assertThat(gdb.console).contains("100000 watched bytes at 0x40000");

        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(NOP, 2));
    }

    @Test
    void oneThatItReadDoesNot() {
        gdb.read(COUNT);
        gdb.resume();
        assertThat(gdb.place()).isEqualTo(place(NOP, 2));
        assertThat(gdb.console).isEmpty();
    }
}
