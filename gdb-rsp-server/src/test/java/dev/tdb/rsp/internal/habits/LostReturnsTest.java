package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Nesting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.toy.ToySystem;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LostReturnsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(ToySystem.nesting());

    @BeforeEach
    void stepIntoTheCall() {
        gdb.runTo(OUTER);
        gdb.insert(AFTER_OUTER);
    }

    @Test
    void aStepOverACallThatIsLeftByALongJumpStopsWhereThatLands() {
        assertThat(gdb.resume()).isEqualTo(new Halt.Stopped(PID));
        assertThat(gdb.toy.pc(PID)).isEqualTo(LANDING);
        assertThat(gdb.console).contains("has not returned");
    }

    @Test
    void aJumpThatGdbFollowsItselfIsLeftToIt() {
        gdb.insert(LANDING);
        assertThat(gdb.resume()).isEqualTo(ToyGdb.AT_BREAKPOINT);
        assertThat(gdb.console).isEmpty();
    }

    @Test
    void theUsersBreakpointAtAReturnAddressIsJustABreakpoint() {
        gdb.adapter.threadsListed();
        assertThat(((Halt.Reported) gdb.resume()).event()).isInstanceOf(Event.Exited.class);
    }
}
