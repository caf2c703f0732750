package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.stop.Watchpoint;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HitsInTurnTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @Test
    void rangesApartAreReportedOneByOneWithNothingRun() {
        gdb.setRegister(0, -2);
        List<Watchpoint> ranges = List.of(gdb.watch(COUNT, 2), gdb.watch(COUNT + 6, 2));
        assertThat(List.of(next(), next())).containsExactlyInAnyOrderElementsOf(ranges);
        assertThat(gdb.place()).isEqualTo(place(NOP, -1));
    }

    @Test
    void nestedRangesShareTheStopOfTheInnermost() {
        gdb.watch(COUNT - 8, 16);
        Watchpoint inner = gdb.watch(COUNT, 8);
        assertThat(List.of(next(), next())).containsOnly(inner);
        assertThat(gdb.place()).isEqualTo(place(NOP, 2));
    }

    private Watchpoint next() {
        return ((Halt.AtWatchpoint) gdb.resume()).range();
    }
}
