package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.file.Terminal;

/** {@code ioctl}. */
final class ControlCalls {
    private ControlCalls() {}

    static long serve(Call call) {
        OpenFile file = Arguments.file(call, 0);
        String request = call.table().nameOf("ioctl", Integer.toUnsignedLong(call.intArg(1)));
        long argument = call.arg(2);
        switch (request == null ? "" : request) {
            case "FIOCLEX" -> call.files().setCloseOnExec(call.intArg(0), true);
            case "FIONCLEX" -> call.files().setCloseOnExec(call.intArg(0), false);
            case "FIONBIO" ->
                file.setFlags((file.flags() & ~OpenFlags.NON_BLOCKING)
                        | (call.readInt(argument) != 0 ? OpenFlags.NON_BLOCKING : 0));

            case "FIONREAD", "TIOCINQ" -> call.writeInt(argument, file.available());
            case "TIOCGPTN" -> call.writeInt(argument, master(file).number());
            case "TIOCSPTLCK" -> master(file);
            case "TIOCGPTPEER" -> {
                int flags = Arguments.openFlags(call.table(), call.intArg(2)) & ~OpenFlags.NO_TERMINAL;
                return Arguments.install(call, master(file).reopen(flags));
            }
            default -> {
                Terminal terminal = file.terminal();
                if (terminal != null && request != null) {
                    return TerminalCalls.serve(call, terminal, request);
                }
                // No SIGIO is ever sent, so FIOASYNC has nothing to switch.
                if (!"FIOASYNC".equals(request)) {
                    throw Errno.ENOTTY.exception();
                }
            }
        }
        return 0;
    }

    private static PseudoTerminal master(OpenFile file) {
        if (file instanceof PseudoTerminal end && end.isMaster()) {
            return end;
        }
        throw Errno.ENOTTY.exception();
    }
}
