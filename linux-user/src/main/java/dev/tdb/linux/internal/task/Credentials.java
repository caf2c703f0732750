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
     * The ids of a user or a group.
     *
     * @param real the real one
     * @param effective the effective one
     * @param saved the saved one
     * @param files the one for files, which follows the effective one
     */
    public record Ids(int real, int effective, int saved, int files) {
        public Ids(int real, int effective, int saved) {
            this(real, effective, saved, effective);
        }

        public static Ids of(int id) {
            return new Ids(id, id, id);
        }

        public boolean contains(int id) {
            return id == real || id == effective || id == saved;
        }

        private boolean areAll(int id) {
            return real == id && effective == id && saved == id;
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

    /** Whether a process with these may signal one with the others. */
    public boolean maySignal(Credentials other) {
        int real = other.user.real();
        int saved = other.user.saved();
        return isRoot()
                || user.real() == real
                || user.real() == saved
                || user.effective() == real
                || user.effective() == saved;
    }

    /** Whether a process with these may reach into the memory, descriptors and limits of one with the others. */
    public boolean mayInspect(Credentials other) {
        return isRoot() || (other.user.areAll(user.real()) && other.group.areAll(group.real()));
    }

    /** Whether they give the read (4), write (2) and execute (1) rights wanted of an object with this mode. */
    public boolean mayUse(int mode, boolean owns, boolean inGroup, int wanted) {
        return isRoot() || (wanted & ~(mode >> (owns ? 6 : inGroup ? 3 : 0))) == 0;
    }

    public boolean isInGroup(int id) {
        return group.effective() == id || groups.contains(id);
    }
}
