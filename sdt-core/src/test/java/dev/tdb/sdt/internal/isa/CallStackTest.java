package dev.tdb.sdt.internal.isa;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.isa.CallStack.Landing;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The stack under test begins with three calls, which return to 0x100, 0x200 and 0x300. */
class CallStackTest {
    private static final long MAIN = 0x7000_0000;
    private static final long OTHER = 0x1000_0000;
    private static final long[] NO_REGISTERS = {};

    private final CallStack stack = new CallStack();

    @BeforeEach
    void callThrice() {
        call(0x100, MAIN);
        call(0x200, MAIN - 64);
        call(0x300, MAIN - 128);
    }

    @Test
    void aReturnNeedsBothItsAddressAndItsStackPointer() {
        assertThat(stack.returnFromRecent(0x300, MAIN - 64)).isFalse();
        assertThat(stack.returnFromRecent(0x200, MAIN - 128)).isFalse();
        assertThat(stack.returnFromRecent(0x304, MAIN - 128)).isTrue();
        assertThat(sites(stack)).containsExactly(0x200L, 0x100L);
    }

    @Test
    void aCopyGoesItsOwnWay() {
        CallStack copy = new CallStack();
        copy.copyFrom(stack);
        assertThat(stack.returnFromTop(0x300, MAIN - 128)).isNotNull();
        call(0x400, MAIN - 128);
        assertThat(sites(copy)).containsExactly(0x300L, 0x200L, 0x100L);
        assertThat(sites(stack)).containsExactly(0x400L, 0x200L, 0x100L);
    }

    @Test
    void aDeepRecursionKeepsEveryFrameButFramesLeftUnseenDoNotPileUp() {
        for (int depth = 4; depth <= 10_000; depth++) {
            call(0x400, MAIN - 64L * depth);
        }
        assertThat(stack.depth()).isEqualTo(10_000);
        for (int count = 0; count < CallStack.MAX_DEPTH; count++) {
            call(0x400, OTHER);
        }
        assertThat(stack.depth()).isLessThan(10_000);
        assertThat(stack.isWhole()).isFalse();
    }

    @Test
    void anExceptionLandsInTheFunctionWithThatStackPointer() {
        assertThat(stack.jump(0x280, MAIN - 64, Landing.ELSEWHERE).pc()).isEqualTo(0x200);
        assertThat(sites(stack)).containsExactly(0x100L);
    }

    @Test
    void aLongJumpFindsAFunctionThatHasGrownItsFrame() {
        assertThat(stack.jump(0x180, MAIN - 32, Landing.RETURN_SITE).pc()).isEqualTo(0x200);
        assertThat(sites(stack)).containsExactly(0x100L);
    }

    @Test
    void aReturnThroughAnOverwrittenAddressLeavesTheCallerWaiting() {
        assertThat(stack.jump(0x4040, 0x4040, Landing.WILD)).isNull();
        assertThat(stack.jump(0x900, MAIN - 128, Landing.ELSEWHERE)).isNull();
        assertThat(stack.depth()).isEqualTo(3);
    }

    @Test
    void aStackThatIsSwitchedAwayFromComesBackWhole() {
        stack.jump(0x900, OTHER, Landing.ELSEWHERE);
        assertThat(stack.top()).isNull();
        call(0x910, OTHER - 64);
        call(0x300, OTHER - 128);
        stack.jump(0x300, MAIN - 128, Landing.RETURN_SITE);
        assertThat(sites(stack)).containsExactly(0x200L, 0x100L);
        assertThat(stack.isLeftBy(0x300, OTHER - 128)).isTrue();
        stack.jump(0x300, OTHER - 128, Landing.RETURN_SITE);
        assertThat(sites(stack)).containsExactly(0x910L);
    }

    @Test
    void aNewContextIsWholeThoughTheOldOneIsNot() {
        stack.forget();
        call(0x400, MAIN - 256);
        stack.jump(0x900, OTHER, Landing.ELSEWHERE);
        assertThat(stack.isWhole()).isTrue();
        stack.jump(0x400, MAIN - 256, Landing.RETURN_SITE);
        assertThat(stack.isWhole()).isFalse();
    }

    @Test
    void aSwitchAndATailCallStayInTheirFrame() {
        assertThat(stack.isLeftBy(0x900, MAIN - 192)).isFalse();
        assertThat(stack.isLeftBy(0x900, MAIN - 128)).isFalse();
        assertThat(stack.isLeftBy(0x900, MAIN - 64)).isTrue();
    }

    @Test
    void aHandlerThatMovesThePcReturnsToTheInterruptedLeaf() {
        stack.push(Frame.Kind.SIGNAL, 0x500, MAIN - 128, new Frame.Place(0x600, MAIN - 999), NO_REGISTERS);
        stack.jump(0x504, MAIN - 128, Landing.ELSEWHERE);
        assertThat(sites(stack)).containsExactly(0x300L, 0x200L, 0x100L);
    }

    @Test
    void aDebuggersCallAddsFramesUntilItIsUndone() {
        edit(1, 0x500, MAIN - 192, 0x500, MAIN - 256);
        edit(1, 0x500, MAIN - 256, 0x700, MAIN - 256);
        assertThat(sites(stack)).containsExactly(0x10L, 0x500L, 0x300L, 0x200L, 0x100L);
        stack.returnFromTop(0x10, MAIN - 256);
        edit(2, 0x10, MAIN - 256, 0x10, MAIN - 192);
        edit(2, 0x10, MAIN - 192, 0x500, MAIN - 192);
        assertThat(sites(stack)).containsExactly(0x300L, 0x200L, 0x100L);
    }

    @Test
    void aDebuggersCallNeedNotLowerTheStackPointer() {
        stack.beforeEdit(1, 0x500, MAIN - 192, 0x300);
        stack.afterEdit(0x700, MAIN - 192, 0x10, NO_REGISTERS);
        stack.returnFromTop(0x10, MAIN - 192);
        edit(2, 0x10, MAIN - 192, 0x500, MAIN - 192);
        assertThat(sites(stack)).containsExactly(0x300L, 0x200L, 0x100L);
    }

    @Test
    void aDebuggersReturnPopsFramesAndItsJumpDoesNot() {
        edit(1, 0x500, MAIN - 192, 0x520, MAIN - 192);
        assertThat(stack.depth()).isEqualTo(3);
        edit(2, 0x520, MAIN - 192, 0x200, MAIN - 64);
        assertThat(sites(stack)).containsExactly(0x100L);
    }

    private void edit(long mark, long pc, long stackPointer, long newPc, long newStackPointer) {
        stack.beforeEdit(mark, pc, stackPointer, 0x10);
        stack.afterEdit(newPc, newStackPointer, 0x10, NO_REGISTERS);
    }

    private void call(long site, long stackPointer) {
        stack.call(site, stackPointer, 0, null, 0, 0);
    }

    private static List<Long> sites(CallStack of) {
        List<Long> sites = new ArrayList<>();
        for (Frame frame = of.top(); frame != null; frame = frame.older()) {
            sites.add(frame.pc());
        }
        return sites;
    }
}
