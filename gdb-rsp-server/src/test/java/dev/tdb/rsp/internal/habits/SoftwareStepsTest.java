package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.AT_BREAKPOINT;
import static dev.tdb.rsp.internal.habits.ToyGdb.TRAP;
import static dev.tdb.rsp.internal.habits.ToyGdb.place;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.HANDLED;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.stop.Breakpoint;
import dev.tdb.sdt.internal.system.Edit;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SoftwareStepsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    @Test
    void onlyABreakpointOneInstructionAwayIsAPlainTrap() {
        assertThat(gdb.runTo(STORE)).isEqualTo(AT_BREAKPOINT);
        assertThat(gdb.runTo(NOP)).isEqualTo(TRAP);

        gdb.breakpoints().insert(new Breakpoint(BRANCH, true, List.of(), List.of()));
        assertThat(gdb.resume()).isEqualTo(new Halt.AtBreakpoint(PID, true));
    }

    @Test
    void aResumeWithASignalHaltsAsItEntersTheHandler() {
        gdb.laps(1);
        gdb.toy.send(PID, HANDLED);
        gdb.resume();
        assertThat(gdb.resumeWith(HANDLED)).isEqualTo(AT_BREAKPOINT);
        assertThat(gdb.place()).isEqualTo(place(FUNCTION, 1));
    }

    @Test
    void soDoesACommandThatBeginsWhereASignalIsDue() {
        gdb.laps(1);
        gdb.timeline.edit(new Edit.SetSignal(PID, HANDLED));
        gdb.adapter.threadsListed();
        assertThat(gdb.runTo(PRINT)).isEqualTo(AT_BREAKPOINT);
        assertThat(gdb.place()).isEqualTo(place(FUNCTION, 1));
    }

    @Test
    void aSignalThatGdbDidNotPassEndsNoStep() {
        gdb.laps(1);
        gdb.timeline.edit(new Edit.SetSignal(PID, HANDLED));
        gdb.runTo(PRINT);
        assertThat(gdb.place()).isEqualTo(place(PRINT, 10));
        assertThat(gdb.toy.word(COPY)).isEqualTo(1);
    }
}
