package dev.tdb.rsp.internal.habits;

import static dev.tdb.rsp.internal.habits.ToyGdb.AT_BREAKPOINT;
import static dev.tdb.sdt.internal.toy.Counting.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.stop.Breakpoint;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReprintsTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(3, 1);

    @BeforeEach
    void stopAtADprintf() throws BadBytecodeException {
        gdb.breakpoints().insert(new Breakpoint(NOP, false, List.of(), List.of(AgentExpression.command(printCount()))));
        assertThat(gdb.resume()).isEqualTo(AT_BREAKPOINT);
    }

    @Test
    void aResumeFromThereDoesNotPrintAgain() {
        gdb.runTo(PRINT);
        assertThat(gdb.console).hasToString("1 2 3 ");
    }

    @Test
    void comingThereAgainDoes() throws MonitorException {
        gdb.monitor("goto start");
        gdb.runTo(PRINT);
        assertThat(gdb.console).startsWith("1 1 ");
    }
}
