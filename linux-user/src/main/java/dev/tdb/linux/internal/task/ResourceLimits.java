package dev.tdb.linux.internal.task;

import java.util.HashMap;
import java.util.Map;

/** A process's resource limits, by their C names, and the ceilings that tdb puts on them. */
public final class ResourceLimits {
    public static final long INFINITY = -1;
    public static final int MAX_TASKS = 16_384;
    public static final int MAX_PROCESSES = 1024;
    private static final int MAX_OPEN_FILES = 65_536;
    public static final int MAX_PENDING_SIGNALS = 16_384;
    public static final ResourceLimits DEFAULTS = new ResourceLimits(Map.of(
            "RLIMIT_STACK", new Limit(8 << 20, INFINITY),
            "RLIMIT_CORE", new Limit(0, INFINITY),
            "RLIMIT_NOFILE", new Limit(1024, MAX_OPEN_FILES),
            "RLIMIT_NPROC", new Limit(MAX_TASKS, MAX_TASKS),
            "RLIMIT_SIGPENDING", new Limit(MAX_PENDING_SIGNALS, MAX_PENDING_SIGNALS)));

    private static final Limit NONE = new Limit(INFINITY, INFINITY);

    /**
     * One limit, in unsigned numbers.
     *
     * @param soft the one in force
     * @param hard how far that may be raised
     */
    public record Limit(long soft, long hard) {}

    private final Map<String, Limit> limits;

    private ResourceLimits(Map<String, Limit> limits) {
        this.limits = limits;
    }

    public Limit get(String name) {
        return limits.getOrDefault(name, NONE);
    }

    /** The limit in force, as a signed number. */
    public long soft(String name) {
        long soft = get(name).soft();
        return soft < 0 ? Long.MAX_VALUE : soft;
    }

    public ResourceLimits with(String name, Limit limit) {
        Map<String, Limit> changed = new HashMap<>(limits);
        changed.put(name, limit);
        return new ResourceLimits(changed);
    }
}
