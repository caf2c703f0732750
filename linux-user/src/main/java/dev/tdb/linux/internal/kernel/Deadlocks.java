package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.RunRequest;
import dev.tdb.sdt.internal.system.Wait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds tasks that will wait for ever. A deadlock of the whole program ends the run: that is a transition, which
 * depends on the world alone. Any other is only named, once, and the guest cannot tell.
 */
public final class Deadlocks {
    private static final long NEVER = Long.MAX_VALUE;
    private static final String STUCK = "deadlock: every thread waits, and nothing can wake any of them";

    /** How long others run on before a cycle is looked for. Most often they soon wait too, and one report does. */
    private static final long GRACE = 1 << 24;

    private final Kernel kernel;
    private final Set<String> named = new HashSet<>();
    private long nextLook = NEVER;
    private boolean awaitsDebugger;

    /** The time at which a debugger was last shown that the whole program is stuck. */
    private long shownAt = -1;

    Deadlocks(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Has a program that is stuck wait for a debugger, rather than end. */
    public void awaitDebugger() {
        awaitsDebugger = true;
    }

    /** A debugger that comes back from the past is shown the deadlock again. */
    void beginRun() {
        shownAt = shownAt == kernel.world().time ? shownAt : -1;
    }

    /** A task has begun to wait on a futex. */
    void suspect() {
        nextLook = Math.min(nextLook, kernel.world().time + GRACE);
    }

    /** The time at which a running task should come back for {@link #look}. */
    long nextLook() {
        return nextLook;
    }

    /** Names the deadlocks that the run will outlive, if it is time to. True if that has made an event. */
    boolean look() {
        World world = kernel.world();
        if (nextLook == NEVER || (world.time < nextLook && !world.scheduler.isIdle())) {
            return false;
        }
        nextLook = NEVER;
        if (kernel.horizon().isPast(world.time) || kernel.horizon().isOnDetour()) {
            return false;
        }
        WaitGraph graph = new WaitGraph(world);
        if (!graph.isAtStandstill()) {
            for (Map<Task, Wait> cycle : graph.cycles()) {
                name(cycle, "deadlock: " + cycle.size() + " threads wait for each other, while the program runs on");
            }
        } else if (graph.heedsSignals()) {
            Map<Task, Wait> waits = graph.all();
            if (!graph.cycles().isEmpty() || culprit(graph, waits) != null) {
                name(waits, "deadlock: every thread waits, and only a signal's handler can still run");
            }
        }
        return !kernel.reporter().isQuiet();
    }

    /** For a world in which nothing can run or is due: ends the run, or tells a debugger, if nothing ever will. */
    boolean endIfStuck() {
        World world = kernel.world();
        WaitGraph graph = new WaitGraph(world);
        if (!graph.isAtStandstill() || graph.heedsSignals()) {
            return false;
        }
        Map<Task, Wait> waits = graph.all();
        Task shown = toShow(graph, waits);
        Reporter reporter = kernel.reporter();
        boolean debugged = reporter.wants(shown.process, RunRequest.Report.DEADLOCK);
        if (shownAt != world.time && (debugged || reporter.wants(shown.process, RunRequest.Report.FATAL_SIGNAL))) {
            shownAt = world.time;
            List<String> lines = report(waits, STUCK);
            reporter.add(new Event.Deadlocked(shown.tid, lines));
            if (!debugged) {
                kernel.witness().tell(lines);
            }
            return true;
        } else if (awaitsDebugger && !debugged && !kernel.horizon().isPast(world.time)) {
            name(waits, STUCK);
            return false;
        }
        String description = shownAt == world.time ? STUCK : String.join("\n", report(waits, STUCK));
        shownAt = -1;
        world.time++;
        kernel.exits().endDeadlock(description);
        return true;
    }

    /** The task that a debugger's user will want to look at first. */
    private Task toShow(WaitGraph graph, Map<Task, Wait> waits) {
        List<Map<Task, Wait>> cycles = graph.cycles();
        Task culprit = cycles.isEmpty() ? culprit(graph, waits) : blamed(cycles.getFirst());
        return culprit != null && kernel.reporter().isTraced(culprit.process) ? culprit : blamed(waits);
    }

    private void name(Map<Task, Wait> waits, String headline) {
        Set<String> parts = new TreeSet<>();
        waits.forEach((task, wait) -> parts.add(task.tid + "@" + wait.address()));
        if (!named.add(parts.toString())) {
            return;
        }
        Task shown = blamed(waits);
        if (kernel.reporter().wants(shown.process, RunRequest.Report.DEADLOCK)) {
            kernel.reporter().add(new Event.Deadlocked(shown.tid, report(waits, headline)));
        } else {
            kernel.witness().tell(report(waits, headline));
        }
    }

    private List<String> report(Map<Task, Wait> waits, String headline) {
        List<String> lines = new ArrayList<>(List.of(headline));
        lines.addAll(kernel.witness().deadlock(waits));
        return lines;
    }

    /** The last of some tasks to have begun its wait, by choice one that a debugger knows. */
    private Task blamed(Map<Task, Wait> waits) {
        Task latest = waits.keySet().iterator().next();
        for (Task task : kernel.scheduler().sleepers()) {
            boolean known = kernel.reporter().isTraced(task.process)
                    || !kernel.reporter().isTraced(latest.process);
            latest = waits.containsKey(task) && known ? task : latest;
        }
        return latest;
    }

    private static @Nullable Task culprit(WaitGraph graph, Map<Task, Wait> waits) {
        for (Map.Entry<Task, Wait> entry : waits.entrySet()) {
            if (graph.isHopeless(entry.getKey(), entry.getValue())) {
                return entry.getKey();
            }
        }
        return null;
    }
}
