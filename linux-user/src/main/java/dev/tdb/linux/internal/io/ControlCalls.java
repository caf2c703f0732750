package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.file.Terminal;
import dev.tdb.linux.internal.quirk.Quirk;

/** {@code ioctl}. */
final class ControlCalls {
    private ControlCalls() {}

    static long serve(Call call) {
        OpenFile file = Arguments.file(call, 0);
        String request = name(call);
        long argument = call.arg(2);
        switch (request) {
            case "FIOCLEX" -> call.files().setCloseOnExec(call.intArg(0), true);
            case "FIONCLEX" -> call.files().setCloseOnExec(call.intArg(0), false);
            case "FIONBIO" -> setFlag(call, file, OpenFlags.NON_BLOCKING);
            case "FIONREAD", "TIOCINQ" -> call.writeInt(argument, file.available());
            case "TIOCGPTN" -> call.writeInt(argument, master(file).number());
            case "TIOCSPTLCK" ->
                master(file).setLocked(!call.has(Quirk.PLAIN_TERMINALS) && call.readInt(argument) != 0);
            case "TIOCGPTPEER" -> {
                int flags = Arguments.openFlags(call.table(), call.intArg(2)) & ~OpenFlags.NO_TERMINAL;
                return Arguments.install(call, master(file).reopen(flags));
            }
            default -> {
                return call.has(Quirk.NO_SIGIO) ? serveByKind(call, file, request) : serveNewer(call, file, request);
            }
        }
        return 0;
    }

    private static long serveNewer(Call call, OpenFile file, String request) {
        switch (request) {
            case "FIOASYNC" -> setFlag(call, file, OpenFlags.ASYNC);
            case "FIOSETOWN", "SIOCSPGRP" ->
                FcntlCalls.setOwner(call, file, file.owner().withNumber(call.readInt(call.arg(2))));
            case "FIOGETOWN", "SIOCGPGRP" ->
                call.writeInt(call.arg(2), file.owner().number());
            case "TIOCGPTLCK" -> call.writeInt(call.arg(2), master(file).isLocked() ? 1 : 0);
            default -> {
                return serveByKind(call, file, request);
            }
        }
        return 0;
    }

    private static long serveByKind(Call call, OpenFile file, String request) {
        if (file instanceof Controllable own && !call.has(Quirk.PLAIN_SOCKETS)) {
            return own.control(call, request);
        }
        Terminal terminal = request.isEmpty() ? null : file.terminal();
        if (request.equals("FIOASYNC")) {
            if (terminal != null) {
                terminal.settings();
            }
            return 0;
        }
        if (terminal != null) {
            return TerminalCalls.serve(call, file, terminal, request);
        }
        if (file.handle() == Opened.NO_HANDLE || call.has(Quirk.PLAIN_FILES)) {
            throw Errno.ENOTTY.exception();
        }
        return DeviceRequests.serve(call, file, request);
    }

    /** The request's name, or "" if it has none. */
    private static String name(Call call) {
        long number = Integer.toUnsignedLong(call.intArg(1));
        String name = call.table().nameOf("ioctl", number);
        if (name == null && !call.has(Quirk.PLAIN_TERMINALS)) {
            name = call.table().nameOf("ioctl_rare", number);
        }
        return name == null ? "" : name;
    }

    private static void setFlag(Call call, OpenFile file, int flag) {
        FcntlCalls.changeFlags(call, file, (file.flags() & ~flag) | (call.readInt(call.arg(2)) != 0 ? flag : 0));
    }

    private static PseudoTerminal master(OpenFile file) {
        if (file instanceof PseudoTerminal end && end.isMaster()) {
            return end;
        }
        throw Errno.ENOTTY.exception();
    }
}
