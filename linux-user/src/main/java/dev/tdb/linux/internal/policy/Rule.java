package dev.tdb.linux.internal.policy;

import java.util.List;
import java.util.Set;

/**
 * One line of a policy.
 *
 * @param line its number in the file, or 0 for a default that no line gives
 * @param action what it says
 * @param call the name of a call or family, or {@link #ANY}
 * @param globs the spellings of its pattern, any of which may match; none if it matches every path
 */
record Rule(int line, Action action, String call, List<Glob> globs) {
    static final String ANY = "*";

    boolean covers(Set<String> names) {
        return call.equals(ANY) || names.contains(call);
    }

    /** Whether it matches any of the names of one file. A call that has no path has none. */
    boolean matches(List<String> spellings) {
        for (Glob glob : globs) {
            for (String path : spellings) {
                if (glob.matches(path)) {
                    return true;
                }
            }
        }
        return globs.isEmpty();
    }
}
