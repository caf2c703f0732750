package dev.tdb.host.internal.real;

import dev.tdb.host.internal.HostPath;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What paths led to before the makings, removals and renamings that are suspended. It changes no folder. */
final class EarlierNames {
    /** What a path led to. */
    sealed interface Target {}

    record Nothing() implements Target {}

    /** A file that has another name now. */
    record Moved(HostPath path) implements Target {}

    /** A file that is gone now. */
    record Lost(SavedFile saved) implements Target {}

    private final Map<String, Target> targets = new HashMap<>();

    /** Null if the path is as it was. */
    @Nullable
    Target at(HostPath path) {
        return targets.isEmpty() ? null : targets.get(path.whole());
    }

    /** The names in a folder that led elsewhere. */
    Map<String, Target> within(String folder) {
        Map<String, Target> names = new TreeMap<>();
        String prefix = folder.endsWith("/") ? folder : folder.concat("/");
        for (Map.Entry<String, Target> each : targets.entrySet()) {
            if (each.getKey().startsWith(prefix) && each.getKey().indexOf('/', prefix.length()) < 0) {
                names.put(each.getKey().substring(prefix.length()), each.getValue());
            }
        }
        return names;
    }

    Collection<Target> targets() {
        return targets.values();
    }

    /** Makes a path lead to a target, until the result is run. */
    Runnable show(HostPath path, Target target) {
        targets.put(path.whole(), target);
        return () -> forget(path);
    }

    /** The same for both paths of a renaming. */
    Runnable showBefore(HostPath origin, HostPath destination, boolean exchanged) {
        Target other = exchanged ? targets.getOrDefault(origin.whole(), new Moved(origin)) : new Nothing();
        targets.put(origin.whole(), targets.getOrDefault(destination.whole(), new Moved(destination)));
        targets.put(destination.whole(), other);
        return () -> {
            forget(origin);
            forget(destination);
        };
    }

    void forget(HostPath path) {
        targets.remove(path.whole());
    }
}
