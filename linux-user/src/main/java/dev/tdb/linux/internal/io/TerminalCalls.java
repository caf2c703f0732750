package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Opened;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PseudoTerminal;
import dev.tdb.linux.internal.file.Terminal;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.Arrays;

/** The requests of {@code ioctl} on a terminal. */
final class TerminalCalls {
    private static final int TCOFLUSH = 1;
    private static final int TCIOFLUSH = 2;
    private static final int LAST_FLOW_ACTION = 3;
    private static final int HOST_TCSBRK = 0x5409;

    private TerminalCalls() {}

    static long serve(Call call, OpenFile file, Terminal terminal, String request) {
        long[] settings = terminal.settings();
        boolean sets = request.startsWith("TCSETS");
        if ((sets || request.equals("TIOCSPGRP")) && JobControl.stops(call, file, Signal.SIGTTOU, false)) {
            return call.awaitIo(Call.FOREVER, Restart.IF_ASKED);
        }
        boolean plain = call.has(Quirk.PLAIN_TERMINALS);
        boolean onHost = !plain && file.handle() != Opened.NO_HANDLE;
        long argument = call.arg(2);
        Layout layout = call.table().layout(request.endsWith("2") ? "termios2" : "termios");
        switch (request) {
            case "TCGETS", "TCGETS2" ->
                new Termios(call.table()).toGuest(settings, layout).write(call.memory(), argument);
            case "TCSETS", "TCSETSW", "TCSETSF", "TCSETS2", "TCSETSW2", "TCSETSF2" -> {
                new Termios(call.table()).fromGuest(layout.read(call.memory(), argument), layout, settings);
                if (onHost && (request.startsWith("TCSETSW") || request.startsWith("TCSETSF"))) {
                    call.files().outside().handles().control(file.handle(), HOST_TCSBRK, 1);
                }
                if (request.startsWith("TCSETSF")) {
                    terminal.discardInput();
                }
                terminal.change(settings);
                call.wakeIo();
            }
            case "TIOCGWINSZ" -> {
                long[] window = terminal.window();
                for (int field = 0; field < window.length; field++) {
                    call.memory().store(argument + (long) field * Short.BYTES, Short.BYTES, window[field]);
                }
            }
            case "TIOCSWINSZ" -> resize(call, file, terminal);
            case "TCFLSH" -> {
                Arguments.require(plain || Long.compareUnsigned(argument, TCIOFLUSH) <= 0);
                if (call.intArg(2) != TCOFLUSH) {
                    terminal.discardInput();
                }
                return onHost ? DeviceRequests.serve(call, file, request) : 0;
            }
            default -> {
                long result = JobControl.serve(call, file, request);
                return result != Call.UNKNOWN
                        ? result
                        : onHost ? DeviceRequests.serve(call, file, request) : withoutLine(call, request);
            }
        }
        return 0;
    }

    private static void resize(Call call, OpenFile file, Terminal terminal) {
        long[] size = new long[4];
        for (int field = 0; field < (call.has(Quirk.PLAIN_TERMINALS) ? 2 : size.length); field++) {
            size[field] = call.memory().load(call.arg(2) + (long) field * Short.BYTES, Short.BYTES);
        }
        if (file instanceof PseudoTerminal end && !Arrays.equals(size, terminal.window())) {
            end.resized();
        }
        terminal.resize(size);
    }

    /** A guest's own terminal has no wire to wait for or to break. */
    private static long withoutLine(Call call, String request) {
        switch (request) {
            case "TIOCOUTQ", "TIOCGETD" -> call.writeInt(call.arg(2), 0);
            case "TCXONC" ->
                Arguments.require(
                        call.has(Quirk.PLAIN_TERMINALS) || Long.compareUnsigned(call.arg(2), LAST_FLOW_ACTION) <= 0);
            case "TCSBRK", "TCSBRKP", "TIOCEXCL", "TIOCNXCL", "TIOCSBRK", "TIOCCBRK" -> {}
            default -> throw Errno.ENOTTY.exception();
        }
        return 0;
    }
}
