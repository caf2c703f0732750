package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Jobs;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.quirk.Quirk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Which session a terminal belongs to, and what happens to a job that uses it from the background. */
final class JobControl {
    private static final int TOSTOP = 0x100;
    private static final int LOCAL_FLAGS = 3;
    private static final long HOST_TIOCGPGRP = 0x540f;

    private JobControl() {}

    /** Whether the caller is in the background and has been told to stop, so that its call must wait. */
    static boolean stops(Call call, OpenFile file, Signal signal, boolean onlyIfAsked) {
        if (!(file instanceof PseudoTerminal end) || end.isMaster() || end.jobs().session == 0) {
            return false;
        }
        int group = own(call, "getpgid");
        Jobs jobs = end.jobs();
        if (jobs.session != own(call, "getsid")
                || jobs.foreground == group
                || (onlyIfAsked && (end.terminal().settings()[LOCAL_FLAGS] & TOSTOP) == 0)) {
            return false;
        }
        boolean deaf = call.isDeafTo(signal);
        // Nobody would continue the group of the session's leader.
        if (deaf ? signal == Signal.SIGTTIN : group == jobs.session) {
            throw Errno.EIO.exception();
        }
        if (!deaf && !call.interrupted()) {
            call.invoke("kill", -group, call.table().number(signal));
        }
        return !deaf;
    }

    /** Serves the requests about sessions and the foreground, or returns {@code UNKNOWN}. */
    static long serve(Call call, OpenFile file, String request) {
        Jobs jobs = file.jobs();
        long argument = call.arg(2);
        boolean guests = file instanceof PseudoTerminal && !call.has(Quirk.PLAIN_TERMINALS);
        boolean master = file instanceof PseudoTerminal end && end.isMaster();
        boolean asksAsOwner = request.equals("TIOCSPGRP") || request.equals("TIOCNOTTY");
        if (guests
                && (asksAsOwner || (!master && (request.equals("TIOCGPGRP") || request.equals("TIOCGSID"))))
                && jobs.session != own(call, "getsid")) {
            throw Errno.ENOTTY.exception();
        }
        switch (request) {
            case "TIOCGPGRP" ->
                call.writeInt(argument, jobs.foreground != 0 || guests ? jobs.foreground : foreground(call, file));
            case "TIOCSPGRP" -> {
                Arguments.require(call.readInt(argument) >= 0 || call.has(Quirk.PLAIN_TERMINALS));
                jobs.foreground = call.readInt(argument);
            }
            case "TIOCSCTTY" -> {
                if (guests && !acquire(call, (PseudoTerminal) file)) {
                    throw Errno.EPERM.exception();
                }
                jobs.foreground = own(call, "getpgid");
            }
            case "TIOCGSID" -> {
                if (guests && jobs.session == 0) {
                    throw Errno.ENOTTY.exception();
                }
                call.writeInt(argument, guests ? jobs.session : own(call, "getsid"));
            }
            case "TIOCNOTTY" -> {
                if (guests && jobs.session == call.pid()) {
                    ((PseudoTerminal) file).leaveSession();
                }
            }
            default -> {
                return Call.UNKNOWN;
            }
        }
        return 0;
    }

    /** Makes it the caller's terminal if that leads a session which has none, and returns whether it now is. */
    static boolean acquire(Call call, PseudoTerminal terminal) {
        int session = own(call, "getsid");
        Jobs jobs = terminal.jobs();
        if (session == call.pid()
                && jobs.session == 0
                && PseudoTerminal.ofSession(call.files().shared(), session) == null) {
            jobs.session = session;
            jobs.foreground = own(call, "getpgid");
        }
        return session == call.pid() && jobs.session == session;
    }

    /** A host terminal's foreground. The host knows of no group of guests but tdb's own. */
    private static int foreground(Call call, OpenFile file) {
        if (call.has(Quirk.PLAIN_TERMINALS)) {
            return own(call, "getpgid");
        }
        byte[] group = call.files().outside().handles().control(file.handle(), HOST_TIOCGPGRP, new byte[4], false);
        return ByteBuffer.wrap(group).order(ByteOrder.LITTLE_ENDIAN).getInt();
    }

    private static int own(Call call, String question) {
        return (int) call.invoke(question, 0);
    }
}
