package dev.tdb.linux.internal.proc;

import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;

/** {@code /proc/PID/limits}. */
final class LimitsText {
    private static final String LINE = "%-25s %-20s %-20s %-10s\n";

    private LimitsText() {}

    static String of(LinuxProcess process) {
        StringBuilder text = new StringBuilder(LINE.formatted("Limit", "Soft Limit", "Hard Limit", "Units"));
        for (String name : process.table().group("rlimit").keySet()) {
            ResourceLimits.Limit limit = process.limits.get(name);
            String[] words = describe(name).split(":", -1);
            String format = words[1].isEmpty() ? LINE.replace("%-10s", "%s") : LINE;
            text.append(format.formatted("Max " + words[0], value(limit.soft()), value(limit.hard()), words[1]));
        }
        return text.toString();
    }

    private static String value(long limit) {
        return limit == ResourceLimits.INFINITY ? "unlimited" : Long.toUnsignedString(limit);
    }

    /** What is limited, and its unit. */
    private static String describe(String name) {
        return switch (name) {
            case "RLIMIT_CPU" -> "cpu time:seconds";
            case "RLIMIT_FSIZE" -> "file size:bytes";
            case "RLIMIT_DATA" -> "data size:bytes";
            case "RLIMIT_STACK" -> "stack size:bytes";
            case "RLIMIT_CORE" -> "core file size:bytes";
            case "RLIMIT_RSS" -> "resident set:bytes";
            case "RLIMIT_NPROC" -> "processes:processes";
            case "RLIMIT_NOFILE" -> "open files:files";
            case "RLIMIT_MEMLOCK" -> "locked memory:bytes";
            case "RLIMIT_AS" -> "address space:bytes";
            case "RLIMIT_LOCKS" -> "file locks:locks";
            case "RLIMIT_SIGPENDING" -> "pending signals:signals";
            case "RLIMIT_MSGQUEUE" -> "msgqueue size:bytes";
            case "RLIMIT_NICE" -> "nice priority:";
            case "RLIMIT_RTPRIO" -> "realtime priority:";
            case "RLIMIT_RTTIME" -> "realtime timeout:us";
            default -> name + ":";
        };
    }
}
