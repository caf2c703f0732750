package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Identity;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text files in a guest's folder of {@code /proc}. */
final class ProcTexts {
    static final String NAMES = "auxv cmdline comm environ maps stat statm status";

    /** The fields of {@code stat} after the resident size. */
    private static final int LATER_FIELDS = 28;

    private static final int KIB = 1024;

    private final ProcessView process;
    private final int tid;

    ProcTexts(ProcessView process, int tid) {
        this.process = process;
        this.tid = tid;
    }

    @Nullable
    String render(String name) {
        return switch (name) {
            case "auxv" -> ByteStrings.of(process.auxiliaryVector());
            case "cmdline" -> terminated(process.arguments());
            case "comm" -> process.threadName(tid).concat("\n");
            case "environ" -> terminated(process.environment());
            case "maps" -> process.maps();
            case "stat" -> stat();
            case "statm" -> mappedBytes() / GuestMemory.PAGE_SIZE + " " + residentPages() + " 0 0 0 0 0\n";
            case "status" -> status();
            default -> null;
        };
    }

    private String stat() {
        return tid + " (" + process.threadName(tid) + ") R " + process.parentPid() + " " + process.processGroup() + " "
                + process.session() + " 0 -1 0 0 0 0 0 0 0 0 0 20 0 "
                + process.threads().size() + " 0 0 " + mappedBytes() + " " + residentPages()
                + " 0".repeat(LATER_FIELDS) + "\n";
    }

    private String status() {
        Identity identity = process.files().shared().system().identity();
        String resident = residentPages() * GuestMemory.PAGE_SIZE / KIB + " kB";
        return String.join(
                "\n",
                "Name:\t" + process.threadName(tid),
                "Umask:\t"
                        + Integer.toOctalString(
                                        010000 | process.files().folder().umask())
                                .substring(1),
                "State:\tR (running)",
                "Tgid:\t" + process.files().pid(),
                "Pid:\t" + tid,
                "PPid:\t" + process.parentPid(),
                "TracerPid:\t0",
                "Uid:" + ("\t" + Integer.toUnsignedString(identity.uid())).repeat(4),
                "Gid:" + ("\t" + Integer.toUnsignedString(identity.gid())).repeat(4),
                "VmSize:\t" + mappedBytes() / KIB + " kB",
                "VmHWM:\t" + resident,
                "VmRSS:\t" + resident,
                "Threads:\t" + process.threads().size(),
                "");
    }

    private long mappedBytes() {
        long bytes = 0;
        for (Area area : process.memory().areas()) {
            bytes += area.length();
        }
        return bytes;
    }

    /** Which pages exist differs between a run and its replay, so the guest learns it through the journal. */
    private long residentPages() {
        return process.files().outside().observe(process.memory().residentBytes()) / GuestMemory.PAGE_SIZE;
    }

    private static String terminated(List<String> words) {
        return words.isEmpty() ? "" : String.join("\0", words).concat("\0");
    }
}
