package dev.tdb.rsp.internal.habits;

import static dev.tdb.sdt.internal.toy.Counting.*;
import static dev.tdb.sdt.internal.toy.ToySystem.PID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.toy.ToyView;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CallSetUpTest {
    @AutoClose
    private final ToyGdb gdb = new ToyGdb(10, 1);

    private final GuestThread thread = gdb.toy.thread(PID);
    private final long stack = thread.stackPointer();
    private final CallSetUp setUp = new CallSetUp(thread);

    @Test
    void aJumpIsACallIfItReturnsToTheEntryPoint() {
        set(ToyView.PC, FUNCTION);
        assertThat(setUp.isCall(thread)).isFalse();
        set(ToyView.LINK, ENTRY - 8);
        assertThat(setUp.isCall(thread)).isTrue();
    }

    @Test
    void orIfItLowersTheStack() {
        set(ToyView.SP, stack - 64);
        assertThat(setUp.isCall(thread)).isFalse();
        set(ToyView.PC, FUNCTION);
        assertThat(setUp.isCall(thread)).isTrue();
        assertThat(setUp.isOnStack(thread, new Edit.WriteMemory(PID, stack - 8, new byte[8])))
                .isTrue();
        assertThat(setUp.isOnStack(thread, new Edit.WriteMemory(PID, stack, new byte[8])))
                .isFalse();
    }

    @Test
    void aReturnIsNone() {
        set(ToyView.SP, stack + 64);
        set(ToyView.PC, PRINT);
        assertThat(setUp.isCall(thread)).isFalse();
    }

    @Test
    void norIsAJumpToTheEntryPoint() {
        set(ToyView.PC, ENTRY);
        assertThat(setUp.isCall(thread)).isFalse();
    }

    private void set(int number, long value) {
        gdb.timeline.edit(new Edit.SetRegister(PID, number, value));
        setUp.registerSet(thread, value);
    }
}
