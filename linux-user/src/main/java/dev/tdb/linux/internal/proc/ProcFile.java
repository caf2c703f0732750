package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.event.EventFile;
import dev.tdb.linux.internal.file.Generated;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file of a process. It finds the process anew each time, since a checkpoint may have replaced it.
 *
 * @param kernel whose process it is
 * @param pid the process
 * @param tid the thread
 * @param ofThread whether it lies in the thread's own folder
 * @param kind which file
 * @param descriptor the one that it tells of, if any
 * @param snapshot its text, if that never changes
 */
record ProcFile(
        Kernel kernel,
        int pid,
        int tid,
        boolean ofThread,
        ProcText kind,
        int descriptor,
        @Nullable String snapshot) implements Generated {
    private static final int LONGEST_NAME = 15;

    ProcFile frozen() {
        return new ProcFile(kernel, pid, tid, ofThread, kind, descriptor, text());
    }

    @Override
    public String text() {
        if (snapshot != null) {
            return snapshot;
        }
        LinuxProcess process = process();
        Task named = kernel.world().tasks.get(tid);
        Task task = named != null ? named : process.tasks.getFirst();
        Image image = process.space.image;
        boolean sparse = kernel.quirks().has(Quirk.SPARSE_PROC);
        return switch (kind) {
            case AUXV -> ByteStrings.of(image.auxiliaryVector());
            case CMDLINE -> sparse ? terminated(image.invocation().arguments()) : commandLine(task, image.extents());
            case ENVIRON ->
                sparse
                        ? terminated(image.invocation().environment())
                        : bytes(task, image.extents().environment());
            case COMM -> task.name + "\n";
            case MAPS -> new MemoryTexts(kernel, process).maps();
            case SMAPS -> new MemoryTexts(kernel, process).smaps();
            case SMAPS_ROLLUP -> new MemoryTexts(kernel, process).rollup();
            case STATM -> new MemoryTexts(kernel, process).statm();
            case STAT -> new StatusTexts(kernel, task, tid).stat(ofThread);
            case STATUS -> new StatusTexts(kernel, task, tid).status();
            case LIMITS -> LimitsText.of(process);
            case FDINFO -> describeDescriptor(process);
            case CHILDREN -> task.equals(process.tasks.getFirst()) ? children(process) : "";
            case PERSONALITY -> String.format("%08x\n", process.personality);
            case TIMERSLACK_NS -> task.timerSlack + "\n";
            case COREDUMP_FILTER -> "00000033\n";
            case OOM_SCORE -> "0\n";
            case WCHAN -> "0";
            case MEM -> "";
        };
    }

    @Override
    public @Nullable GuestMemory memory() {
        return kind == ProcText.MEM ? process().space.machine.memory() : null;
    }

    /** Sets the name of the thread whose {@code comm} this is. */
    @Override
    public void write(byte[] data) {
        Task task = kernel.world().tasks.get(tid);
        if (task == null) {
            throw Errno.ESRCH.exception();
        }
        task.name = ByteStrings.of(data, Math.min(data.length, LONGEST_NAME)).split("\0", -1)[0];
    }

    private LinuxProcess process() {
        LinuxProcess process = kernel.world().processes.get(pid);
        if (process == null) {
            throw Errno.ESRCH.exception();
        }
        return process;
    }

    private String describeDescriptor(LinuxProcess process) {
        OpenFile file = process.files.find(descriptor);
        if (file == null) {
            throw Errno.ENOENT.exception();
        }
        int flags = file.flags() | (process.files.closesOnExec(descriptor) ? OpenFlags.CLOSE_ON_EXEC : 0);
        return "pos:\t" + position(file) + "\nflags:\t0"
                + Integer.toOctalString(Arguments.guestOpenFlags(process.table(), flags)) + "\nmnt_id:\t0\nino:\t"
                + file.status().inode() + "\n" + (file instanceof EventFile event ? event.details() : "");
    }

    private static long position(OpenFile file) {
        try {
            return file.seek(0, Whence.CURRENT);
        } catch (ErrnoException unseekable) {
            return 0;
        }
    }

    private String children(LinuxProcess parent) {
        StringBuilder text = new StringBuilder();
        for (LinuxProcess child : kernel.world().processes.values()) {
            text.append(child.parentPid == pid ? child.pid + " " : "");
        }
        for (ChildChange change : parent.childChanges) {
            text.append(change.hasEnded() ? change.pid() + " " : "");
        }
        return text.toString();
    }

    /** A program that gives itself a longer title writes on into its environment, and the title is then one string. */
    private static String commandLine(Task task, Image.Extents extents) {
        String text = bytes(task, extents.arguments());
        if (text.isEmpty() || text.endsWith("\0")) {
            return text;
        }
        String title = text + bytes(task, extents.environment());
        return title.contains("\0") ? title.substring(0, title.indexOf('\0') + 1) : title;
    }

    private static String bytes(Task task, Image.Range range) {
        byte[] bytes = new byte[(int) (range.end() - range.start())];
        return ByteStrings.of(bytes, task.memory().peek(range.start(), bytes, 0, bytes.length));
    }

    private static String terminated(List<String> words) {
        return words.isEmpty() ? "" : String.join("\0", words).concat("\0");
    }
}
