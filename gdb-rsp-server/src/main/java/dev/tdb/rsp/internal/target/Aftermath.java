package dev.tdb.rsp.internal.target;

import dev.tdb.engine.internal.timeline.Timeline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The program that gdb last saw end, which is kept so that its history can bring it back. */
final class Aftermath {
    private final Launcher launcher;
    private boolean wanted;
    private @Nullable Runner kept;

    /** Whether no other process of it runs on, so that nothing else holds its runner. */
    private boolean alone;

    Aftermath(Launcher launcher) {
        this.launcher = launcher;
    }

    /** Says whether there is a gdb that stays when its last process ends. */
    void setWanted(boolean on) {
        wanted = on;
    }

    /** Keeps a runner, if it is that of a process that has just ended. */
    void offer(Runner runner, int pid) {
        Timeline timeline = runner.session().timeline();
        if (wanted && timeline != null && timeline.keepEnd(pid)) {
            if (!runner.equals(kept)) {
                drop();
            }
            kept = runner;
        }
    }

    /** Takes over a runner that has no process left; false if it is to be closed. */
    boolean adopt(Runner runner) {
        if (!runner.equals(kept)) {
            return false;
        }
        alone = pid() != 0;
        if (alone) {
            launcher.ended(runner.session().system());
        } else {
            kept = null;
        }
        return alone;
    }

    @Nullable
    Runner runner() {
        return kept;
    }

    /** The process that can be brought back, or 0. Its runner must be idle. */
    int pid() {
        Timeline timeline = kept == null ? null : kept.session().timeline();
        return timeline == null ? 0 : timeline.endedProcess();
    }

    /** Gives up the runner, which lives again. */
    Runner take() {
        Runner runner = Objects.requireNonNull(kept);
        kept = null;
        alone = false;
        return runner;
    }

    /** Frees the history. */
    void drop() {
        if (kept == null) {
            return;
        }
        boolean closes = alone;
        Runner runner = take();
        Objects.requireNonNull(runner.session().timeline()).forgetEnd();
        if (closes) {
            runner.close();
            launcher.finish(runner.session().system());
        }
    }
}
