package dev.tdb.linux.internal.task;

import java.util.List;

/**
 * The ids that a process is told it has. The host goes on checking tdb's own.
 *
 * @param user its user ids
 * @param group its group ids
 * @param groups its other groups
 */
public record Credentials(Ids user, Ids group, List<Integer> groups) {
    /**
     * The three ids of a user or a group.
     *
     * @param real the real one
     * @param effective the effective one
     * @param saved the saved one
     */
    public record Ids(int real, int effective, int saved) {
        public static Ids of(int id) {
            return new Ids(id, id, id);
        }

        public boolean contains(int id) {
            return id == real || id == effective || id == saved;
        }

        private Ids saveEffective() {
            return new Ids(real, effective, effective);
        }
    }

    /** What a new program starts with: its effective ids are also its saved ones. */
    public Credentials afterExec() {
        return new Credentials(user.saveEffective(), group.saveEffective(), groups);
    }

    public boolean isRoot() {
        return user.effective() == 0;
    }
}
