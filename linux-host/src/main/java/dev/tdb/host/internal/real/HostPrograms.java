package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.host.internal.ProgramStart;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Dispositions;
import dev.tdb.host.internal.sys.Launcher;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Starts host programs for a guest, and signals host processes. */
final class HostPrograms {
    private static final Irreversible SIGNALLED = new Irreversible("a signal sent to a host process");
    private static final int SIGCHLD = 17;
    private static final int F_SETFD = 2;
    private static final int FD_CLOEXEC = 1;
    private static final int SIG_SETMASK = 2;
    private static final int TIOCSCTTY = 0x540e;
    private static final int AT_EMPTY_PATH = 0x1000;
    private static final int FEWEST_RESERVED = 3;

    private final Descriptors descriptors;
    private final Scratch scratch;

    HostPrograms(Descriptors descriptors) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        if (request.op() == HostOp.START) {
            return start(request, undos);
        }
        if (request.op() == HostOp.SIGNAL) {
            if (request.number(0) <= 0) {
                throw Errno.ESRCH.exception();
            }
            Sys.call(Call.KILL, request.number(0), request.number(1));
            SIGNALLED.addTo(request.flag(1) ? undos : null);
            return Reply.DONE;
        }
        if (!(descriptors.get(request.integer(0)) instanceof Child child)) {
            throw Errno.ECHILD.exception();
        }
        if (request.op() == HostOp.PROGRAM_STATUS) {
            child.signal(request.integer(1), request.flag(2));
            SIGNALLED.addTo(undos);
            return Reply.DONE;
        }
        OutsidePrograms.Change change = child.next();
        return change == null ? Reply.of(Errno.EAGAIN) : Reply.of(change.pack());
    }

    private Reply start(Request request, Undo.@Nullable Log undos) {
        ProgramStart start = ProgramStart.unpack(new Unpacker(request.data()));
        if (Dispositions.handler(SIGCHLD, scratch) == Dispositions.Kind.IGNORE.ordinal()) {
            // Linux would throw the program's status away.
            Dispositions.reset(SIGCHLD, scratch);
        }
        int unused = start.descriptors().isEmpty() ? 0 : start.descriptors().lastKey() + 1;
        unused = Math.max(unused, FEWEST_RESERVED);
        Launcher launcher = new Launcher(scratch);
        enter(launcher, start.folder());
        connect(launcher, start, unused);
        shape(launcher, start);
        long arguments = scratch.texts(start.arguments());
        long environment = scratch.texts(start.environment());
        HostPath program = request.place();
        if (program.isHandle()) {
            int file = above(descriptors.get(program.folder()).fd(), unused);
            launcher.add(Call.EXECVEAT, file, scratch.text(""), arguments, environment, AT_EMPTY_PATH);
        } else {
            launcher.add(Call.EXECVE, scratch.text(program.relative()), arguments, environment);
        }
        Child child = new Child(launcher.start(unused), descriptors.doorbell());
        Child.STARTED.addTo(undos);
        return Reply.of(request.flag(0) ? 0 : descriptors.add(child, undos));
    }

    private void enter(Launcher launcher, HostPath folder) {
        if (folder.isHandle()) {
            launcher.add(Call.FCHDIR, descriptors.get(folder.folder()).fd());
        } else {
            launcher.add(Call.CHDIR, scratch.text(folder.relative()));
        }
    }

    /** Each source is first moved above every target, so that none is overwritten before it is used. */
    private void connect(Launcher launcher, ProgramStart start, int unused) {
        for (int inherited : Stdio.passedOn()) {
            launcher.add(Call.FCNTL, inherited, F_SETFD, FD_CLOEXEC);
        }
        for (Map.Entry<Integer, ProgramStart.Lent> entry : start.descriptors().entrySet()) {
            int source = descriptors
                    .get(entry.getValue().handle())
                    .lend(entry.getValue().flags());
            launcher.add(Call.DUP3, source < unused ? above(source, unused) : source, entry.getKey());
        }
    }

    private int above(int descriptor, int lowest) {
        return descriptors.inPassing(Sys.call(Call.FCNTL, descriptor, Descriptor.F_DUPFD_CLOEXEC, lowest));
    }

    private void shape(Launcher launcher, ProgramStart start) {
        if (start.leads() != ProgramStart.Leads.NOTHING) {
            launcher.add(start.leads() == ProgramStart.Leads.SESSION ? Call.SETSID : Call.SETPGID);
        }
        if (start.terminal() >= 0) {
            launcher.add(Call.IOCTL, start.terminal(), TIOCSCTTY, 0);
        }
        launcher.add(Call.UMASK, start.umask());
        List<Long> limits = start.limits();
        for (int resource = 0; 2 * resource < limits.size(); resource++) {
            launcher.add(
                    Call.PRLIMIT64, 0, resource, scratch.words(limits.get(2 * resource), limits.get(2 * resource + 1)));
        }
        long byDefault = scratch.words(0, 0, 0, 0);
        long ignoring = scratch.words(1, 0, 0, 0);
        for (int signal = 1; signal <= Dispositions.LAST; signal++) {
            boolean ignored = (start.ignoredSignals() >> (signal - 1) & 1) != 0;
            launcher.add(Call.RT_SIGACTION, signal, ignored ? ignoring : byDefault, 0, Long.BYTES);
        }
        launcher.add(Call.RT_SIGPROCMASK, SIG_SETMASK, scratch.words(start.blockedSignals()), 0, Long.BYTES);
    }
}
