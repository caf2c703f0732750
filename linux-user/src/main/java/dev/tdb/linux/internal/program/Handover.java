package dev.tdb.linux.internal.program;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.ProgramStart;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Executable;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.file.WorkingFolder;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Gives a host program all that a process keeps across {@code execve}. */
public final class Handover {
    private final Call call;
    private final ProcessFiles files;
    private final Outside outside;
    private final SortedMap<Integer, ProgramStart.Lent> lent = new TreeMap<>();
    private final List<Relay> relays = new ArrayList<>();

    /** The guest's descriptors that are relayed, and for each file the pipe that the program writes to. */
    private final Set<Integer> relayed = new HashSet<>();

    private final Map<FileId, Integer> pipes = new LinkedHashMap<>();

    /**
     * What the process has besides its files. Masks have bit n - 1 for each generic signal n.
     *
     * @param ignoredSignals the signals that it ignores
     * @param blockedSignals the signals that the calling thread blocks
     * @param limits its limits, as {@link ProgramStart} has them
     * @param group its process group, or 0 if that is tdb's own
     * @param leadsSession whether it has started a session
     */
    public record Traits(
            long ignoredSignals, long blockedSignals, List<Long> limits, int group, boolean leadsSession) {}

    public Handover(Call call) {
        this.call = call;
        this.files = call.files();
        this.outside = files.outside();
    }

    /** Starts the program. The process then keeps only the descriptors that it relays to, and those of its locks. */
    public HostProgram start(Executable program, List<String> arguments, List<String> environment, Traits traits) {
        files.syncMappings();
        if (call.has(Quirk.PUMPED_PROGRAMS)) {
            return RecordedHandover.start(files, program.path(), arguments, environment);
        }
        int handle;
        try {
            int terminal = lendAll();
            WorkingFolder folder = files.folder();
            handle = outside.programs()
                    .start(
                            program.reach(),
                            new ProgramStart(
                                    arguments,
                                    environment,
                                    folder.onHost(),
                                    folder.umask(),
                                    lent,
                                    traits.ignoredSignals(),
                                    traits.blockedSignals(),
                                    traits.limits(),
                                    leads(traits),
                                    terminal));
        } catch (ErrnoException e) {
            relays.forEach(relay -> outside.handles().close(relay.handle()));
            throw e;
        } finally {
            pipes.values().forEach(outside.handles()::close);
        }
        files.unshare();
        for (int descriptor : lent.keySet()) {
            if (!relayed.contains(descriptor)
                    && !files.shared().locks().holdsAny(files.getAny(descriptor), call.pid())) {
                files.close(descriptor);
            }
        }
        return new HostProgram(outside, handle, relays);
    }

    /** A job in the foreground of a host terminal must stay in tdb's group, which is the one that Linux sees there. */
    private ProgramStart.Leads leads(Traits traits) {
        for (int descriptor = files.nextUsed(0);
                descriptor >= 0 && !traits.leadsSession();
                descriptor = files.nextUsed(descriptor + 1)) {
            if (files.find(descriptor) instanceof StreamFile stream
                    && stream.jobs().foreground != 0
                    && stream.jobs().foreground == traits.group()) {
                return ProgramStart.Leads.NOTHING;
            }
        }
        return traits.leadsSession()
                ? ProgramStart.Leads.SESSION
                : traits.group() != 0 ? ProgramStart.Leads.GROUP : ProgramStart.Leads.NOTHING;
    }

    /** Returns a descriptor of the session's terminal, or -1. */
    private int lendAll() {
        int terminal = -1;
        for (int descriptor = files.nextUsed(0); descriptor >= 0; descriptor = files.nextUsed(descriptor + 1)) {
            OpenFile file = files.getAny(descriptor);
            if (files.closesOnExec(descriptor)) {
                continue;
            }
            if (file.needsRelay()) {
                lent.put(descriptor, new ProgramStart.Lent(relay(descriptor, file), OpenFlags.WRITE_ONLY));
                continue;
            }
            int handle = file.lend();
            if (handle != Opened.NO_HANDLE) {
                lent.put(descriptor, new ProgramStart.Lent(handle, file.flags()));
            }
            if (file instanceof PseudoTerminal end && !end.isMaster() && end.jobs().session == call.pid()) {
                terminal = descriptor;
            }
        }
        call.wakeIo();
        return terminal;
    }

    /** Output and error on one file share a pipe, which keeps them in order. */
    private int relay(int descriptor, OpenFile file) {
        FileId id =
                file instanceof StreamFile stream ? stream.id() : file.status().id();
        Integer pipe = pipes.get(id);
        if (pipe == null) {
            List<Opened> ends = outside.channels().pipe(false);
            pipe = ends.get(1).handle();
            pipes.put(id, pipe);
            relays.add(new Relay(descriptor, ends.get(0).handle(), true));
            relayed.add(descriptor);
        }
        return pipe;
    }
}
