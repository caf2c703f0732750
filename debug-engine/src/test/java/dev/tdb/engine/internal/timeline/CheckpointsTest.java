package dev.tdb.engine.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.History;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CheckpointsTest {
    private static final long MIB = 1 << 20;
    private static final long MACHINE = 6000 * MIB;

    private long size = 400 * MIB;
    private long now;
    private long frontier;
    private final Budget budget = new Budget(MACHINE, () -> size);
    private final Checkpoints checkpoints = new Checkpoints(new Restless(), budget);

    private boolean changeable = true;

    @Test
    void theBudgetFollowsTheProgramAsFarAsTheMachineCan() {
        size = MIB;
        assertThat(budget.bytes()).isEqualTo(512 * MIB);
        size = 400 * MIB;
        assertThat(budget.bytes()).isEqualTo(1600 * MIB);
        size = MIB;
        assertThat(budget.bytes()).as("the past is still large").isEqualTo(1600 * MIB);
        size = 3000 * MIB;
        assertThat(budget.bytes()).isEqualTo(2000 * MIB);
        assertThat(budget.isTight()).isTrue();
        assertThat(new Budget(301 * MIB, () -> MIB).bytes()).isEqualTo(200 * MIB);
    }

    @Test
    void theUsualBudgetKeepsTheStartOfALongRun() {
        run(100, 1000);
        assertThat(checkpoints.isShortened()).isFalse();
        assertThat(checkpoints.atOrBefore(now - 1).time()).isEqualTo(now - 1000);
        assertThat(checkpoints.bytes()).isLessThanOrEqualTo(budget.bytes());
    }

    @Test
    void aSmallBudgetKeepsTheLatestStretch() {
        budget.choose(OptionalLong.of(450 * MIB));
        run(10, 1000);
        assertThat(checkpoints.firstFrom(0)).isEqualTo(now - 1000);
        assertThat(checkpoints.need(now)).isEqualTo(size);
        assertThat(checkpoints.isOverdue()).isFalse();
        now += 113;
        assertThat(checkpoints.isOverdue()).isTrue();
    }

    @Test
    void aRecordingKeepsItsStartHoweverSmallTheBudget() {
        changeable = false;
        budget.choose(OptionalLong.of(450 * MIB));
        run(10, 1000);
        assertThat(checkpoints.firstFrom(0)).isZero();
        assertThat(checkpoints.bytes()).isLessThanOrEqualTo(budget.bytes());
    }

    @Test
    void aJourneyDropsNoHistoryHoweverSmallTheBudget() {
        run(3, 1000);
        budget.choose(OptionalLong.of(100 * MIB));
        frontier = now += 900;
        checkpoints.take(now);
        for (now = 500; now < frontier; now += 500) {
            checkpoints.take(now);
            checkpoints.advance(++now);
        }
        assertThat(checkpoints.firstFrom(0)).isZero();
        assertThat(checkpoints.count()).isEqualTo(3);
    }

    private void run(int stretches, long length) {
        checkpoints.take(now);
        for (int i = 0; i < stretches; i++) {
            frontier = now += length;
            checkpoints.advance(now);
        }
    }

    /** The history of a program that changes a MiB of its memory with each step. */
    private final class Restless implements History {
        @Override
        public Checkpoint checkpoint() {
            long taken = now;
            return new Checkpoint() {
                @Override
                public long time() {
                    return taken;
                }

                @Override
                public long bytesNotIn(@Nullable Checkpoint newer) {
                    return Math.min(size, Math.abs((newer == null ? now : newer.time()) - taken) * MIB);
                }
            };
        }

        @Override
        public long frontier() {
            return frontier;
        }

        @Override
        public long recordBytes() {
            return 0;
        }

        @Override
        public void forgetBefore(Checkpoint oldest) {}

        @Override
        public void setRecording(boolean on) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void pause() {
            throw new UnsupportedOperationException();
        }

        @Override
        public int turn() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void restore(Checkpoint checkpoint) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean isChangeable() {
            return changeable;
        }

        @Override
        public boolean replay(Edit edit) {
            throw new UnsupportedOperationException();
        }

        @Override
        public OptionalLong findOutput(String text) {
            throw new UnsupportedOperationException();
        }

        @Override
        public List<String> truncate() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void beginDetour() {
            throw new UnsupportedOperationException();
        }
    }
}
