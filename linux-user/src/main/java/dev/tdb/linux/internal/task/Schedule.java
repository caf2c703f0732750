package dev.tdb.linux.internal.task;

/**
 * How a thread has asked to be scheduled. It is kept and told, and changes nobody's turns.
 *
 * @param policy a {@code SCHED_} constant
 * @param priority that of a real-time policy, or 0
 * @param niceness from -20 to 19
 * @param resetsOnFork whether its children start without a real-time policy or a negative niceness
 * @param ioPriority what {@code ioprio_set} was given
 */
public record Schedule(int policy, int priority, int niceness, boolean resetsOnFork, int ioPriority) {
    public static final Schedule DEFAULT = new Schedule(0, 0, 0, false, 0);

    public Schedule withPolicy(int newPolicy, int newPriority, boolean resets) {
        return new Schedule(newPolicy, newPriority, niceness, resets, ioPriority);
    }

    public Schedule withNiceness(int value) {
        return new Schedule(policy, priority, value, resetsOnFork, ioPriority);
    }

    public Schedule withIoPriority(int value) {
        return new Schedule(policy, priority, niceness, resetsOnFork, value);
    }

    public Schedule forChild() {
        return resetsOnFork
                ? new Schedule(priority > 0 ? 0 : policy, 0, Math.max(niceness, 0), false, ioPriority)
                : this;
    }
}
