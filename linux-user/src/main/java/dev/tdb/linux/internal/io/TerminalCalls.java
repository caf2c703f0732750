package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Terminal;

/** The requests of {@code ioctl} on a terminal. No caller is stopped for being in the background. */
final class TerminalCalls {
    private static final int TCOFLUSH = 1;

    private TerminalCalls() {}

    static long serve(Call call, Terminal terminal, String request) {
        long[] settings = terminal.settings();
        long argument = call.arg(2);
        Layout layout = call.table().layout(request.endsWith("2") ? "termios2" : "termios");
        switch (request) {
            case "TCGETS", "TCGETS2" ->
                new Termios(call.table()).toGuest(settings, layout).write(call.memory(), argument);
            case "TCSETS", "TCSETSW", "TCSETSF", "TCSETS2", "TCSETSW2", "TCSETSF2" -> {
                new Termios(call.table()).fromGuest(layout.read(call.memory(), argument), layout, settings);
                if (request.startsWith("TCSETSF")) {
                    terminal.discardInput();
                }
                terminal.change(settings);
                call.wakeIo();
            }
            case "TIOCGWINSZ" -> {
                long[] window = terminal.window();
                call.memory().store(argument, Short.BYTES, window[0]);
                call.memory().store(argument + Short.BYTES, Short.BYTES, window[1]);
                call.writeInt(argument + Integer.BYTES, 0);
            }
            case "TIOCSWINSZ" ->
                terminal.resize(
                        call.memory().load(argument, Short.BYTES),
                        call.memory().load(argument + Short.BYTES, Short.BYTES));
            case "TCFLSH" -> {
                if (call.intArg(2) != TCOFLUSH) {
                    terminal.discardInput();
                }
            }
            case "TIOCGPGRP" ->
                call.writeInt(
                        argument, terminal.foreground() != 0 ? terminal.foreground() : (int) call.invoke("getpgid", 0));
            case "TIOCSPGRP" -> terminal.setForeground(call.readInt(argument));
            case "TIOCSCTTY" -> terminal.setForeground((int) call.invoke("getpgid", 0));
            case "TIOCGSID" -> call.writeInt(argument, (int) call.invoke("getsid", 0));
            case "TIOCOUTQ", "TIOCGETD" -> call.writeInt(argument, 0);
            case "TCSBRK", "TCSBRKP", "TCXONC", "TIOCNOTTY", "TIOCEXCL", "TIOCNXCL", "FIOASYNC" -> {}
            default -> throw Errno.ENOTTY.exception();
        }
        return 0;
    }
}
