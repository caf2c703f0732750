package dev.tdb.sparc.internal.debug;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Windows;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SparcDebugViewTest {
    private static final long STACK = 0xe000_0000L;
    private static final int FRAME = 192;

    private final CpuState state = new CpuState();

    @ParameterizedTest
    @CsvSource({"SPARC64, 86, 560", "SPARC32, 72, 288"})
    void hasGdbsRegisters(Model model, int count, int bytes) {
        DebugView view = new SparcDebugView(model);

        assertThat(view.registers()).hasSize(count);
        assertThat(view.registers().stream().mapToInt(DebugView.Slot::size).sum())
                .isEqualTo(bytes);
        assertThat(view.registers().get(view.expedited().get(0)).name()).isEqualTo("pc");
    }

    @ParameterizedTest
    @EnumSource
    void writingBackWhatWasReadChangesNothing(Model model) {
        DebugView view = new SparcDebugView(model);
        for (int number = 1; number < 32; number++) {
            Registers.set(state, number, -number);
            state.set(Registers.floating(2 * number), -number);
        }
        CpuState before = state.copy();

        for (int number = 0; number < view.registers().size(); number++) {
            view.write(state, number, view.read(state, number));
        }

        assertThat(state.sameAs(before)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void theStackShowsResidentWindowsAndNothingElseChanges(Model model) {
        nestThreeFrames(model);
        CpuState before = state.copy();
        int size = model.wordSize();
        byte[] stack = new byte[3 * FRAME];
        Arrays.fill(stack, (byte) -1);

        new SparcDebugView(model).overlayRead(state, STACK - 2 * FRAME, stack);

        ByteBuffer words = ByteBuffer.wrap(stack);
        for (int depth = 0; depth < 3; depth++) {
            int area = (2 - depth) * FRAME;
            assertThat(words.getInt(area + size - 4)).isEqualTo(100 + depth);
            assertThat(words.getInt(area + 16 * size - 4)).isEqualTo(200 + depth);
            assertThat(words.getInt(area + 16 * size)).isEqualTo(-1);
        }
        assertThat(state.sameAs(before)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aWriteToASaveAreaReachesTheOuterFramesRegister(Model model) {
        nestThreeFrames(model);

        new SparcDebugView(model).overlayWrite(state, STACK - FRAME + model.wordSize() - 2, new byte[] {1});

        assertThat(Registers.get(state, Registers.L0)).isEqualTo(102);
        state.setWindow(Windows.SIZE);
        assertThat(Registers.get(state, Registers.L0)).isEqualTo(0x100 + 101);
    }

    @Test
    void aThirtyTwoBitWriteOfFsrKeepsTheOtherConditionCodes() {
        DebugView view = new SparcDebugView(Model.SPARC32);
        state.set(Registers.fcc(3), 2);
        view.write(state, view.registers().indexOf(new DebugView.Slot("fsr", 4)), 1 << 10);
        assertThat(state.get(Registers.fcc(0))).isEqualTo(1);
        assertThat(state.get(Registers.fcc(3))).isEqualTo(2);
    }

    private void nestThreeFrames(Model model) {
        for (int depth = 0; depth < 3; depth++) {
            state.setWindow(depth * Windows.SIZE);
            state.set(Registers.SP, STACK - (long) depth * FRAME - model.stackBias());
            Registers.set(state, Registers.L0, 100 + depth);
            Registers.set(state, Registers.I7, 200 + depth);
        }
    }
}
