package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Gives runnable tasks the CPU in turn. Its choices depend on the time and the seed, and on nothing else. */
public final class Scheduler implements Copyable<Scheduler> {
    /** Long enough that unwinding compiled code at a switch costs under a percent. */
    private static final long QUANTUM = 1 << 20;
    /** Seeded slices are spread evenly over the powers of two from 16 to 128 Ki: races need short ones, speed long. */
    private static final int SHORTEST_SEEDED_BITS = 4;

    private static final int SEEDED_OCTAVES = 13;

    private final ArrayDeque<Task> ready = new ArrayDeque<>();
    private final List<Task> sleepers = new ArrayList<>();
    private final OptionalLong seed;
    private @Nullable Task current;
    private long sliceEnd;

    public Scheduler(OptionalLong seed) {
        this.seed = seed;
    }

    /** The task that has the CPU, unless it has ended or gone to sleep. */
    public @Nullable Task current() {
        return current;
    }

    /** The runnable tasks that do not have the CPU. */
    public Collection<Task> ready() {
        return ready;
    }

    /** The sleeping tasks, longest asleep first. */
    public List<Task> sleepers() {
        return sleepers;
    }

    /** The time until which the current task may run. Alone it runs unbounded, which is fastest. */
    public long sliceEnd() {
        return ready.isEmpty() ? Long.MAX_VALUE : sliceEnd;
    }

    /** Whether a task has the CPU and no other wants it. */
    public boolean isAlone(Task task) {
        return task.equals(current) && ready.isEmpty();
    }

    public boolean isSeeded() {
        return seed.isPresent();
    }

    /** Who should run now. Asking changes nothing. */
    public @Nullable Task choose(long time) {
        if (current != null && time < sliceEnd()) {
            return current;
        }
        if (seed.isEmpty() || ready.isEmpty()) {
            return ready.peekFirst();
        }
        return List.copyOf(ready).get(Math.floorMod(random(time), ready.size()));
    }

    /** Gives a runnable task a new slice. */
    public void switchTo(Task task, long time) {
        if (!task.equals(current)) {
            ready.remove(task);
            if (current != null) {
                current.process.abi().loseTurn(current.cpu);
                ready.addLast(current);
            }
            current = task;
        }
        sliceEnd = time + (seed.isEmpty() ? QUANTUM : seededSlice(time));
    }

    /** Ends the current slice. */
    public void relinquish() {
        sliceEnd = 0;
    }

    public void wake(Task task) {
        if (task.channel != null) {
            task.channel = null;
            sleepers.remove(task);
            ready.addLast(task);
            if (task.call != null) {
                task.call.parked = false;
            }
        }
    }

    public void wakeAll(Channel channel) {
        for (int i = 0; i < sleepers.size(); i++) {
            if (channel.equals(sleepers.get(i).channel)) {
                wake(sleepers.get(i--));
            }
        }
    }

    /** Wakes those of a process's tasks that sleep on a channel. */
    public void wakeAll(LinuxProcess process, Channel channel) {
        for (Task task : process.tasks) {
            if (channel.equals(task.channel)) {
                wake(task);
            }
        }
    }

    void admit(Task task) {
        ready.addLast(task);
    }

    void sleep(Task task, Channel channel, long deadline) {
        remove(task);
        task.channel = channel;
        task.wakeAt = deadline;
        sleepers.add(task);
    }

    void remove(Task task) {
        if (task.equals(current)) {
            current = null;
        } else if (!ready.remove(task)) {
            sleepers.remove(task);
        }
    }

    @Override
    public Scheduler copy(Copier copier) {
        Scheduler copy = new Scheduler(seed);
        ready.forEach(task -> copy.ready.add(copier.copy(task)));
        sleepers.forEach(task -> copy.sleepers.add(copier.copy(task)));
        copy.current = copier.copyOrNull(current);
        copy.sliceEnd = sliceEnd;
        return copy;
    }

    private long seededSlice(long time) {
        long bits = random(~time);
        long least = 1L << (SHORTEST_SEEDED_BITS + Math.floorMod(bits >> Integer.SIZE, SEEDED_OCTAVES));
        return least + (bits & (least - 1));
    }

    /** Mixes the seed with the time. Recordings depend on these exact numbers. */
    private long random(long time) {
        long mixed = seed.getAsLong() * 0x9e3779b97f4a7c15L + time;
        mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
