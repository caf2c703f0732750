package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What {@code /proc} tells of an address space. Which pages are resident differs between a run and its replay, so the
 * guest learns that through the journal.
 */
final class MemoryTexts {
    /** Where Linux starts the name in a line of {@code maps}, less the width of the two addresses. */
    private static final int NAME_COLUMN = 25;

    private static final int KIB = 1024;

    private final Kernel kernel;
    private final LinuxProcess process;
    private final GuestMemory memory;
    private final boolean sparse;
    private final Map<Mapping, Long> devices = new HashMap<>();

    MemoryTexts(Kernel kernel, LinuxProcess process) {
        this.kernel = kernel;
        this.process = process;
        this.memory = process.space.machine.memory();
        this.sparse = kernel.quirks().has(Quirk.SPARSE_PROC);
    }

    long mappedBytes() {
        return bytesOf(area -> true);
    }

    long residentBytes() {
        return kernel.outside().observe(memory.residentBytes());
    }

    String maps() {
        StringBuilder text = new StringBuilder();
        for (Area area : mappings()) {
            text.append(line(area));
        }
        return text.toString();
    }

    String smaps() {
        StringBuilder text = new StringBuilder();
        for (Area area : mappings()) {
            Mapping mapping = Mapping.of(area);
            long resident = residentBytes(area);
            text.append(line(area))
                    .append(amount("Size", area.length()))
                    .append(amount("KernelPageSize", GuestMemory.PAGE_SIZE))
                    .append(amount("MMUPageSize", GuestMemory.PAGE_SIZE))
                    .append(use(resident, mapping.shared() ? resident : 0, anonymousBytes(area, resident)))
                    .append("THPeligible:    0\nVmFlags: ")
                    .append(has(area, GuestMemory.READ) ? "rd " : "")
                    .append(has(area, GuestMemory.WRITE) ? "wr " : "")
                    .append(has(area, GuestMemory.EXECUTE) ? "ex " : "")
                    .append(mapping.shared() ? "sh " : "")
                    .append(mapping.mayWrite() ? "mr mw me " : "mr me ")
                    .append(isStack(area) ? "gd \n" : "\n");
        }
        return text.toString();
    }

    String rollup() {
        List<Area> areas = mappings();
        long resident = 0;
        long shared = 0;
        long anonymous = 0;
        for (Area area : areas) {
            long bytes = residentBytes(area);
            resident += bytes;
            shared += Mapping.of(area).shared() ? bytes : 0;
            anonymous += anonymousBytes(area, bytes);
        }
        Mapping whole = new Mapping("[rollup]", 0, false, false);
        return line(new Area(areas.getFirst().start(), areas.getLast().end(), 0, Backing.ZEROS, 0, whole))
                + use(resident, shared, anonymous);
    }

    String statm() {
        long page = GuestMemory.PAGE_SIZE;
        return mappedBytes() / page + " " + residentBytes() / page + " 0 " + (sparse ? 0 : programBytes() / page)
                + " 0 " + (sparse ? 0 : bytesOf(MemoryTexts::isData) / page) + " 0\n";
    }

    /** The lines of {@code status}. */
    String status() {
        long resident = residentBytes();
        if (sparse) {
            return "VmSize:\t" + mappedBytes() / KIB + " kB\nVmHWM:\t" + resident / KIB + " kB\nVmRSS:\t"
                    + resident / KIB + " kB\n";
        }
        long stack = bytesOf(MemoryTexts::isStack);
        long code = bytesOf(area -> has(area, GuestMemory.EXECUTE) && !has(area, GuestMemory.WRITE));
        long program = Math.min(programBytes(), code);
        return total("VmPeak", mappedBytes())
                + total("VmSize", mappedBytes())
                + total("VmLck", 0)
                + total("VmPin", 0)
                + total("VmHWM", Math.max(resident, process.peakKibibytes * KIB))
                + total("VmRSS", resident)
                + total("RssAnon", resident)
                + total("RssFile", 0)
                + total("RssShmem", 0)
                + total("VmData", bytesOf(MemoryTexts::isData) - stack)
                + total("VmStk", stack)
                + total("VmExe", program)
                + total("VmLib", code - program)
                + total("VmPTE", 0)
                + total("VmSwap", 0);
    }

    private long programBytes() {
        Image.Range code = process.space.image.extents().code();
        return Mapping.pageUp(code.end()) - Mapping.pageDown(code.start());
    }

    private long bytesOf(Predicate<Area> wanted) {
        return memory.areas().stream().filter(wanted).mapToLong(Area::length).sum();
    }

    private long residentBytes(Area area) {
        return kernel.outside().observe(memory.residentBytes(area.start(), area.end()));
    }

    /** Any private part of a file but its code may have been written, and gdb's gcore saves only what says so. */
    private static long anonymousBytes(Area area, long resident) {
        Mapping mapping = Mapping.of(area);
        if (mapping.shared() || !mapping.isFile()) {
            return mapping.shared() ? 0 : resident;
        }
        return has(area, GuestMemory.EXECUTE) && !has(area, GuestMemory.WRITE)
                ? 0
                : Math.max(resident, GuestMemory.PAGE_SIZE);
    }

    private static String use(long resident, long shared, long anonymous) {
        long dirty = Math.min(anonymous, resident);
        StringBuilder text = new StringBuilder()
                .append(amount("Rss", resident))
                .append(amount("Pss", resident))
                .append(amount("Pss_Dirty", shared + dirty))
                .append(amount("Shared_Clean", 0))
                .append(amount("Shared_Dirty", shared))
                .append(amount("Private_Clean", resident - shared - dirty))
                .append(amount("Private_Dirty", dirty))
                .append(amount("Referenced", resident))
                .append(amount("Anonymous", anonymous));
        for (String never : List.of("LazyFree", "AnonHugePages", "Swap", "SwapPss", "Locked")) {
            text.append(amount(never, 0));
        }
        return text.toString();
    }

    private static String amount(String name, long bytes) {
        return String.format(Locale.ROOT, "%-16s%8d kB\n", name + ":", bytes / KIB);
    }

    private static String total(String name, long bytes) {
        return String.format(Locale.ROOT, "%s:\t%8d kB\n", name, bytes / KIB);
    }

    /** The areas, with those that continue one another joined. */
    private List<Area> mappings() {
        List<Area> joined = new ArrayList<>();
        List<Area> areas = memory.areas();
        for (int i = 0; i < areas.size(); i++) {
            Area first = areas.get(i);
            while (i + 1 < areas.size() && continues(areas.get(i), areas.get(i + 1))) {
                i++;
            }
            joined.add(new Area(
                    first.start(), areas.get(i).end(), first.rights(), first.backing(), first.offset(), first.tag()));
        }
        return joined;
    }

    private static boolean continues(Area area, Area next) {
        return area.end() == next.start()
                && area.rights() == next.rights()
                && area.tag().equals(next.tag())
                && (!Mapping.of(area).isFile() || area.offset() + area.length() == next.offset());
    }

    private String line(Area area) {
        Mapping mapping = Mapping.of(area);
        long device = sparse || !mapping.isFile() ? 0 : devices.computeIfAbsent(mapping, this::device);
        String line = String.format(
                Locale.ROOT,
                "%08x-%08x %c%c%c%c %08x %02x:%02x %d ",
                area.start(),
                area.end(),
                has(area, GuestMemory.READ) ? 'r' : '-',
                has(area, GuestMemory.WRITE) ? 'w' : '-',
                has(area, GuestMemory.EXECUTE) ? 'x' : '-',
                mapping.shared() ? 's' : 'p',
                mapping.isFile() ? Math.max(area.offset(), 0) : 0,
                device >> 8 & 0xfff,
                (device & 0xff) | (device >> 12 & 0xffff00),
                mapping.inode());
        int padding = NAME_COLUMN + 6 * process.table().wordSize() - line.length();
        return (mapping.name().isEmpty()
                        ? line
                        : line
                                + " ".repeat(Math.max(padding, 0))
                                + mapping.name().replace("\n", "\\012"))
                + "\n";
    }

    /** The device of a mapped file, or 0 if its name no longer leads to it. */
    private long device(Mapping mapping) {
        FileStatus status = kernel.outside().paths().find(mapping.name(), true);
        return status != null && status.inode() == mapping.inode() ? status.device() : 0;
    }

    private static boolean has(Area area, int right) {
        return (area.rights() & right) != 0;
    }

    private static boolean isData(Area area) {
        return has(area, GuestMemory.WRITE) && !Mapping.of(area).shared();
    }

    private static boolean isStack(Area area) {
        return Mapping.of(area).name().equals(Mapping.STACK.name());
    }
}
