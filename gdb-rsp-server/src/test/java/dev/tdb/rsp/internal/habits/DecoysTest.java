package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.AT_BREAKPOINT;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DecoysTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    private final Watchpoint decoy = new Watchpoint(WatchKind.WRITE, COUNT, 8);

    @Test
    void aDecoyIsNotWatchedWhetherItIsNamedBeforeOrAfter() {
        gdb.watch(COUNT, 8);
        gdb.adapter.setDecoys(gdb.process, Set.of(decoy));
        assertThat(gdb.runTo(BRANCH)).isEqualTo(AT_BREAKPOINT);

        gdb.adapter.removeWatchpoint(gdb.process, decoy);
        gdb.watch(COUNT, 8);
        assertThat(gdb.runTo(PRINT)).isEqualTo(AT_BREAKPOINT);
    }

    @Test
    void aRangeThatIsNoLongerOneIsWatchedIfItIsInserted() {
        gdb.adapter.setDecoys(gdb.process, Set.of(decoy));
        gdb.watch(COUNT, 8);
        gdb.adapter.setDecoys(gdb.process, Set.of());
        assertThat(gdb.resume()).isInstanceOf(Halt.AtWatchpoint.class);

        gdb.adapter.setDecoys(gdb.process, Set.of(decoy));
        gdb.adapter.removeWatchpoint(gdb.process, decoy);
        gdb.adapter.setDecoys(gdb.process, Set.of());
        assertThat(gdb.runTo(PRINT)).isEqualTo(AT_BREAKPOINT);
    }
}
