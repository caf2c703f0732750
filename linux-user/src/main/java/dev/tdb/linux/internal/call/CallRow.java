package dev.tdb.linux.internal.call;

import dev.tdb.linux.internal.quirk.Quirk;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the call table says of one system call.
 *
 * @param name its name in the ABIs' tables
 * @param handler who serves it
 * @param parameters its arguments
 * @param aliases the calls whose job it does
 * @param givesAddress whether its result is an address
 * @param absentWith the quirk with which it is not served
 * @param pathlessWith the quirk with which a policy sees no path in it
 */
public record CallRow(
        String name,
        Handler handler,
        List<Parameter> parameters,
        List<String> aliases,
        boolean givesAddress,
        @Nullable Quirk absentWith,
        @Nullable Quirk pathlessWith) {

    /** Every name by which a rule covers it, so that one policy means the same on every ABI and C library. */
    public Set<String> names() {
        Set<String> names = new HashSet<>(aliases);
        names.add(name);
        names.add(plainName());
        return names;
    }

    /** The name without what only tells an ABI's variant, as in {@code stat64} or {@code osf_select}. */
    public String plainName() {
        return plain(name);
    }

    public boolean namesFiles() {
        for (Parameter parameter : parameters) {
            if (parameter.namesFile()) {
                return true;
            }
        }
        return false;
    }

    static String plain(String name) {
        String plain = name.startsWith("osf_") ? name.substring("osf_".length()) : name;
        for (String suffix : List.of("_time64", "_64", "64", "32")) {
            plain = plain.endsWith(suffix) ? plain.substring(0, plain.length() - suffix.length()) : plain;
        }
        return plain;
    }
}
