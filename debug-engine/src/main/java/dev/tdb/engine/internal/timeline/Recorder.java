package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.GuestSystem;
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
            metronome = new Metronome(period(0), system.history()::pause);
        }
    }

    void stop() {
        if (metronome != null) {
            metronome.close();
            metronome = null;
            checkpoints.clear();
            system.history().setRecording(false);
        }
    }

    Spacing spacing() {
        return spacing;
    }

    void setSpacing(Spacing value) {
        spacing = value;
        if (metronome != null) {
            metronome.setPeriod(period(0));
        }
    }

    /** The time at which a run should pause for a checkpoint, if the metronome does not make it. */
    long nextDue() {
        if (metronome == null || spacing.unit() != Spacing.Unit.INSTRUCTIONS) {
            return Long.MAX_VALUE;
        }
        return (system.time() / spacing.amount() + 1) * spacing.amount();
    }

    /** Takes a checkpoint, since a run has paused for one. */
    void beat() {
        if (metronome != null) {
            long start = System.nanoTime();
            long changed = checkpoints.take(system.time());
            long spent = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
            // What was measured may include a collection or a wait for the processor, so it counts only so far.
            metronome.setPeriod(period(changed / BYTES_PER_MILLISECOND + Math.min(spent, Spacing.AUTO.amount() / 4)));
        }
    }

    private long period(long costMillis) {
        return switch (spacing.unit()) {
            case AT_LEAST_MILLISECONDS -> Math.max(spacing.amount(), costMillis * RUN_PER_COST);
            case MILLISECONDS -> spacing.amount();
            case INSTRUCTIONS -> Long.MAX_VALUE;
        };
    }
}
