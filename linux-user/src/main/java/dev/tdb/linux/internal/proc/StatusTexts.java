package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.Identity;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Capabilities;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Schedule;
import dev.tdb.linux.internal.task.SignalAction;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** {@code stat} and {@code status}. A debugger reads them too, so making them changes nothing. */
final class StatusTexts {
    /** The fields of {@code stat} after the resident size. */
    private static final int LATER_FIELDS = 28;

    private static final int DEFAULT_PRIORITY = 20;
    private static final int LEAST_DESCRIPTORS = 64;
    private static final long FIRST_SIGNALS = 0x7fff_ffff;

    private final Kernel kernel;
    private final Task task;
    private final int tid;
    private final LinuxProcess process;
    private final MemoryTexts memory;
    private final boolean sparse;

    /** The id is the task's own, or that of a first thread that has ended. */
    StatusTexts(Kernel kernel, Task task, int tid) {
        this.kernel = kernel;
        this.task = task;
        this.tid = tid;
        this.process = task.process;
        this.memory = new MemoryTexts(kernel, process);
        this.sparse = kernel.quirks().has(Quirk.SPARSE_PROC);
    }

    String stat(boolean ofThread) {
        long pages = memory.residentBytes() / GuestMemory.PAGE_SIZE;
        String start = tid + " (" + task.name + ") " + state().charAt(0)
                + numbers(process.parentPid, process.group, process.session) + " 0 -1 0";
        if (sparse) {
            return start + " 0 0 0 0 0 0 0 0 20 0" + numbers(process.tasks.size(), 0, 0, memory.mappedBytes(), pages)
                    + " 0".repeat(LATER_FIELDS) + "\n";
        }
        double price = kernel.clocks().price();
        Schedule schedule = task.schedule;
        Image image = process.space.image;
        Image.Extents extents = image.extents();
        long signals = FIRST_SIGNALS;
        return start
                // Page faults, and then processor time.
                + numbers(pages, 0, 0, 0)
                + numbers(
                        ticks((ofThread ? task.cpuTime : process.cpuTime).nanosAt(price)),
                        0,
                        ticks(process.childrenCpuTime.nanosAt(price)),
                        0)
                + " " + (schedule.priority() > 0 ? -1 - schedule.priority() : DEFAULT_PRIORITY + schedule.niceness())
                + " " + schedule.niceness()
                + numbers(
                        process.tasks.size(),
                        0,
                        ticks(task.born),
                        memory.mappedBytes(),
                        pages,
                        process.limits.get("RLIMIT_RSS").soft())
                + numbers(extents.code().start(), extents.code().end(), image.stack(), 0, 0)
                + numbers(task.pending.mask() & signals, task.mask & signals, ignored() & signals, caught() & signals)
                + numbers(task.channel == null ? 0 : 1, 0, 0)
                + " "
                + (tid != process.pid
                        ? -1
                        : process.exitSignal == null ? 0 : process.table().number(process.exitSignal))
                + numbers(0, schedule.priority(), schedule.policy(), 0, 0, 0)
                + numbers(extents.data().start(), extents.data().end(), image.heapStart())
                + numbers(
                        extents.arguments().start(),
                        extents.arguments().end(),
                        extents.environment().start(),
                        extents.environment().end(),
                        0)
                + "\n";
    }

    String status() {
        String start = line("Name", task.name)
                + line("Umask", String.format("%04o", process.files.folder().umask()))
                + line("State", state())
                + line("Tgid", process.pid);
        String ids = line("Pid", tid) + line("PPid", process.parentPid) + line("TracerPid", 0);
        if (sparse) {
            Identity identity = kernel.identity();
            return start
                    + ids
                    + ids("Uid", Credentials.Ids.of(identity.uid()))
                    + ids("Gid", Credentials.Ids.of(identity.gid()))
                    + memory.status()
                    + line("Threads", process.tasks.size());
        }
        StringJoiner groups = new StringJoiner(" ", "", " ");
        process.credentials.groups().forEach(group -> groups.add(Integer.toUnsignedString(group)));
        Capabilities capabilities = process.capabilities();
        return start
                + line("Ngid", 0)
                + ids
                + ids("Uid", process.credentials.user())
                + ids("Gid", process.credentials.group())
                + line("FDSize", descriptorRoom())
                + line("Groups", groups)
                + line("NStgid", process.pid)
                + line("NSpid", tid)
                + line("NSpgid", process.group)
                + line("NSsid", process.session)
                + memory.status()
                + line("CoreDumping", 0)
                + line("THP_enabled", process.shunsHugePages ? 0 : 1)
                + line("Threads", process.tasks.size())
                + line(
                        "SigQ",
                        (process.pending.size() + task.pending.size()) + "/" + process.limits.soft("RLIMIT_SIGPENDING"))
                + mask("SigPnd", task.pending.mask())
                + mask("ShdPnd", process.pending.mask())
                + mask("SigBlk", task.mask)
                + mask("SigIgn", ignored())
                + mask("SigCgt", caught())
                + mask("CapInh", capabilities.inheritable())
                + mask("CapPrm", capabilities.permitted())
                + mask("CapEff", capabilities.effective())
                + mask("CapBnd", Capabilities.ALL)
                + mask("CapAmb", 0)
                + line("NoNewPrivs", process.noNewPrivileges ? 1 : 0)
                + line("Seccomp", 0)
                + line("Cpus_allowed", 1)
                + line("Cpus_allowed_list", 0)
                + line("Mems_allowed", 1)
                + line("Mems_allowed_list", 0)
                + line("voluntary_ctxt_switches", 0)
                + line("nonvoluntary_ctxt_switches", 0);
    }

    private String state() {
        if (sparse) {
            return "R (running)";
        }
        if (task.tid != tid) {
            return "Z (zombie)";
        }
        return process.stopped
                ? "T (stopped)"
                : task.channel == null
                        ? "R (running)"
                        : Channel.Of.VFORK.equals(task.channel) ? "D (disk sleep)" : "S (sleeping)";
    }

    private long ignored() {
        return signalsWith(SignalAction::ignores);
    }

    private long caught() {
        return signalsWith(action -> !action.ignores() && !action.isDefault());
    }

    private long signalsWith(Predicate<SignalAction> wanted) {
        long mask = 0;
        for (int number = 1; number < process.actions.length; number++) {
            mask |= wanted.test(process.actions[number]) ? 1L << (number - 1) : 0;
        }
        return mask;
    }

    private int descriptorRoom() {
        int room = LEAST_DESCRIPTORS;
        while (process.files.nextUsed(room) >= 0) {
            room *= 2;
        }
        return room;
    }

    private long ticks(long nanos) {
        return Clocks.ticks(nanos, process.table());
    }

    private static String numbers(long... values) {
        StringBuilder text = new StringBuilder();
        for (long value : values) {
            text.append(' ').append(Long.toUnsignedString(value));
        }
        return text.toString();
    }

    private static String ids(String name, Credentials.Ids ids) {
        StringJoiner text = new StringJoiner("\t");
        for (int id : new int[] {ids.real(), ids.effective(), ids.saved(), ids.files()}) {
            text.add(Integer.toUnsignedString(id));
        }
        return line(name, text);
    }

    private static String mask(String name, long bits) {
        return line(name, String.format("%016x", bits));
    }

    private static String line(String name, Object value) {
        return name + ":\t" + value + "\n";
    }
}
