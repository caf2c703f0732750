package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.GuestSystem;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Switches history on and off, and decides when checkpoints are taken. */
final class Recorder {
    /** A page that changes after a checkpoint is copied, and later collected, at about this speed. */
    private static final long BYTES_PER_MILLISECOND = 2 << 20;
    /** The guest gets this many times as long to run as its checkpoints cost. */
    private static final long RUN_PER_COST = 12;

    private final GuestSystem system;
    private final Checkpoints checkpoints;
    private Spacing spacing = Spacing.AUTO;
    private @Nullable Metronome metronome;

    /** While the metronome beats faster than the spacing asks, the host's time at which a checkpoint is due. */
    private OptionalLong due = OptionalLong.empty();

    private long lastTime;

    /** Each byte of it earns the guest an instruction, since the clock also runs while pages are copied. */
    private long lastChanged;

    Recorder(GuestSystem system, Checkpoints checkpoints) {
        this.system = system;
        this.checkpoints = checkpoints;
    }

    boolean isOn() {
        return metronome != null;
    }

    void start() {
        if (metronome == null) {
            system.history().setRecording(true);
            checkpoints.take(system.time());
            metronome = new Metronome(Long.MAX_VALUE, system.history()::pause);
            plan(metronome, 0);
        }
    }

    void stop() {
        if (metronome != null) {
            metronome.close();
            metronome = null;
            checkpoints.clear();
            lastChanged = 0;
            system.history().setRecording(false);
        }
    }

    Spacing spacing() {
        return spacing;
    }

    void setSpacing(Spacing value) {
        spacing = value;
        replan();
    }

    /** Follows a change of the settings. */
    void replan() {
        if (metronome != null) {
            plan(metronome, 0);
        }
    }

    /** The time at which a run should pause for a checkpoint, if the metronome does not make it. */
    long nextDue() {
        if (metronome == null || spacing.unit() != Spacing.Unit.INSTRUCTIONS) {
            return Long.MAX_VALUE;
        }
        return (system.time() / spacing.amount() + 1) * spacing.amount();
    }

    /** Takes a checkpoint if one is due, as it surely is when the run has {@code counted} to {@link #nextDue}. */
    void beat(boolean counted) {
        if (metronome != null && (counted || isDue())) {
            long start = System.nanoTime();
            long changed = checkpoints.advance(system.time());
            lastTime = system.time();
            lastChanged = changed;
            long spent = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
            // What was measured may include a collection or a wait for the processor, so it counts only so far.
            plan(metronome, changed / BYTES_PER_MILLISECOND + Math.min(spent, Spacing.AUTO.amount() / 4));
        }
    }

    private boolean isDue() {
        boolean earned = spacing.unit() != Spacing.Unit.AT_LEAST_MILLISECONDS
                || Math.abs(system.time() - lastTime) >= lastChanged;
        return (earned && (due.isEmpty() || System.nanoTime() - due.getAsLong() >= 0)) || checkpoints.isOverdue();
    }

    /** The run pauses early, before it can have changed more than fits, to look how much it has. */
    private void plan(Metronome timer, long costMillis) {
        Budget budget = checkpoints.budget();
        long period = period(costMillis);
        long safe = Math.max(1, budget.bytes() / Checkpoints.STRETCH_PART / BYTES_PER_MILLISECOND);
        long look = budget.isTight() ? safe : Math.max(safe, Spacing.AUTO.amount());
        due = look < period
                ? OptionalLong.of(
                        System.nanoTime() + Math.min(TimeUnit.MILLISECONDS.toNanos(period), Long.MAX_VALUE / 2))
                : OptionalLong.empty();
        timer.setPeriod(Math.min(look, period));
    }

    private long period(long costMillis) {
        return switch (spacing.unit()) {
            case AT_LEAST_MILLISECONDS -> Math.max(spacing.amount(), costMillis * RUN_PER_COST);
            case MILLISECONDS -> spacing.amount();
            case INSTRUCTIONS -> Long.MAX_VALUE;
        };
    }
}
