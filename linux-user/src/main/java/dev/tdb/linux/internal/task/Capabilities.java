package dev.tdb.linux.internal.task;

/**
 * The capability sets that a process is told it has. What it may do goes by its effective user alone.
 *
 * @param effective those in force
 * @param permitted those that it may put in force
 * @param inheritable those that it offers to the programs that it runs
 */
public record Capabilities(long effective, long permitted, long inheritable) {
    public static final int COUNT = 41;
    public static final long ALL = (1L << COUNT) - 1;

    static Capabilities of(Credentials.Ids user) {
        return new Capabilities(user.effective() == 0 ? ALL : 0, user.contains(0) ? ALL : 0, 0);
    }
}
