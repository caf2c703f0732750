package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.Threads;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestThread;

/** Puts a halt into the words of a stop reply. */
final class StopReply {
    static final String NO_PROCESS = "W00";

    private static final int SIGINT = 2;
    private static final int SIGTRAP = 5;

    private StopReply() {}

    static String of(Halt halt, Client client) {
        return of(halt, client, Resume.ALL);
    }

    /** A halt that is no thread's own, as at the start of history, is told of the thread that the resume names. */
    static String of(Halt halt, Client client, Resume resume) {
        Event event = halt instanceof Halt.Reported reported ? reported.event() : null;
        if (event instanceof Event.Exited exit) {
            return exited(exit.pid(), exit.status(), client);
        }
        if (event instanceof Event.NothingToRun && client.supports("no-resumed")) {
            return "N";
        }
        GuestThread thread =
                client.find(halt.tid() == 0 ? resume.actions().get(0).threads() : Threads.only(halt.tid()));
        if (thread == null) {
            thread = client.find(Threads.ALL);
        }
        if (thread == null) {
            return NO_PROCESS;
        }
        StringBuilder reply = Hex.appendByte(new StringBuilder(256).append('T'), signal(halt));
        reply.append(event == null ? stopPoint(halt, client) : reason(event, client));
        // gdb would otherwise ask for these with a round trip of their own.
        Registers registers = client.registers(thread);
        for (int number : registers.view().expedited()) {
            Hex.appendByte(reply, number).append(':');
            (resume.backwards() && !client.pythonFile().isLoaded() && event instanceof Event.Stepped
                            ? registers.appendForUnwinding(reply, number)
                            : registers.append(reply, number))
                    .append(';');
        }
        return reply.append("thread:").append(client.id(thread)).append(';').toString();
    }

    /** The signal that gdb is told of. */
    static int signal(Halt halt) {
        Event event = halt instanceof Halt.Reported reported ? reported.event() : null;
        if (event instanceof Event.Signalled signalled) {
            return signalled.signal();
        }
        if (event instanceof Event.NothingToRun || event instanceof Event.AboutToExit || halt instanceof Halt.Stopped) {
            return 0;
        }
        return event instanceof Event.Interrupted ? SIGINT : SIGTRAP;
    }

    private static String exited(int pid, ExitStatus status, Client client) {
        boolean killed = status.signal() != 0;
        StringBuilder reply =
                Hex.appendByte(new StringBuilder(killed ? "X" : "W"), killed ? status.signal() : status.code());
        return reply + (client.supports("multiprocess") ? ";process:" + Integer.toHexString(pid) : "");
    }

    private static String stopPoint(Halt halt, Client client) {
        if (halt instanceof Halt.AtWatchpoint watch) {
            String kind = switch (watch.range().kind()) {
                case WRITE -> "watch:";
                case READ -> "rwatch:";
                case ACCESS -> "awatch:";
            };
            return kind + Long.toHexString(watch.range().start()) + ";";
        }
        String kind = halt instanceof Halt.AtBreakpoint breakpoint && breakpoint.hardware() ? "hwbreak" : "swbreak";
        return !(halt instanceof Halt.Stopped) && client.supports(kind) ? kind + ":;" : "";
    }

    private static String reason(Event event, Client client) {
        if (event instanceof Event.CallEntered call) {
            return "syscall_entry:" + Integer.toHexString(call.number()) + ";";
        } else if (event instanceof Event.CallReturned call) {
            return "syscall_return:" + Integer.toHexString(call.number()) + ";";
        } else if (event instanceof Event.Forked fork) {
            return (fork.vfork() ? "vfork:" : "fork:") + client.id(fork.child(), fork.child()) + ";";
        } else if (event instanceof Event.VforkDone) {
            return "vforkdone:;";
        } else if (event instanceof Event.Executed exec) {
            return "exec:" + Hex.of(exec.path()) + ";";
        } else if (event instanceof Event.HistoryEnded history) {
            return history.atStart() ? "replaylog:begin;" : "replaylog:end;";
        }
        return "";
    }
}
