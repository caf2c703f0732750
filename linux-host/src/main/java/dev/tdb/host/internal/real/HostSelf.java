package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.Outside;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the host says of tdb's own process. */
final class HostSelf {
    /** The JVM ignores these for its own ends, which says nothing of how it was started: SIGPIPE and SIGXFSZ. */
    private static final long IGNORED_BY_JVM = 1L << 12 | 1L << 24;

    private @Nullable String status;

    static long clock(Outside.Clock clock) {
        if (clock == Outside.Clock.REALTIME) {
            Instant now = Instant.now();
            return TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano();
        }
        return clock == Outside.Clock.MONOTONIC
                ? System.nanoTime()
                : ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    static byte[] random(int length) throws IOException {
        try (InputStream in = new FileInputStream("/dev/urandom")) {
            byte[] bytes = new byte[length];
            in.readNBytes(bytes, 0, length);
            return bytes;
        }
    }

    /** Reads a small file of {@code /proc}. */
    static String read(String path) throws IOException {
        try (InputStream in = new FileInputStream(path)) {
            byte[] bytes = new byte[1 << 14];
            return ByteStrings.of(Arrays.copyOf(bytes, in.readNBytes(bytes, 0, bytes.length)));
        }
    }

    /** The value on the line {@code NAME:} of such a file, or "". */
    static String field(String text, String name) {
        int at = text.indexOf(name.concat(":"));
        return at < 0
                ? ""
                : text.substring(at + name.length() + 1, text.indexOf('\n', at)).strip();
    }

    Identity identity() throws IOException {
        String stat = read("/proc/self/stat");
        String[] numbers = stat.substring(stat.lastIndexOf(") ") + 2).split(" ", -1);
        List<Integer> groups = new ArrayList<>();
        for (String group : field(status(), "Groups").split(" ", -1)) {
            if (!group.isEmpty()) {
                groups.add(Integer.parseUnsignedInt(group));
            }
        }
        String ignored = field(status(), "SigIgn");
        return new Identity(
                Integer.parseInt(stat, 0, stat.indexOf(' '), 10),
                Integer.parseInt(numbers[1]),
                Integer.parseInt(numbers[2]),
                Integer.parseInt(numbers[3]),
                effective("Uid"),
                effective("Gid"),
                groups,
                umask(),
                ignored.isEmpty() ? 0 : Long.parseUnsignedLong(ignored, 16) & ~IGNORED_BY_JVM,
                HostNames.bytes(Files.readSymbolicLink(Path.of("/proc/self/cwd"))),
                read("/proc/sys/kernel/hostname").strip());
    }

    int umask() throws IOException {
        String umask = field(status(), "Umask");
        return umask.isEmpty() ? 022 : Integer.parseInt(umask, 8);
    }

    private int effective(String name) throws IOException {
        return Integer.parseUnsignedInt(field(status(), name).split("\t", -1)[1]);
    }

    private String status() throws IOException {
        if (status == null) {
            status = read("/proc/self/status");
        }
        return status;
    }
}
