package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.debug.Symbols;
import dev.tdb.linux.internal.host.ByteStrings;
import dev.tdb.linux.internal.task.Task;

/** The line that tells of a fatal signal. */
final class Obituary {
    private Obituary() {}

    static String of(Task task, SignalInfo info, String reason) {
        StringBuilder line = new StringBuilder(
                printable(task.process.space.image.invocation().commandName()));
        line.append(" was killed by ").append(info.signal());
        String cause = reason.isEmpty() ? cause(info) : reason;
        if (!cause.isEmpty()) {
            line.append(" (").append(cause).append(')');
        }
        line.append(" at pc 0x").append(Long.toHexString(task.cpu.pc()));
        String function = Symbols.functionAt(task.process, task.cpu.pc());
        if (!function.isEmpty()) {
            line.append(" in ").append(printable(function));
        }
        return line.toString();
    }

    private static String cause(SignalInfo info) {
        if (info.source() != SignalInfo.Source.FAULT) {
            return "";
        }
        String address = "address 0x" + Long.toHexString(info.value());
        if (info.signal() == Signal.SIGSEGV) {
            return (info.code() == SignalInfo.SEGV_ACCERR ? "protected " : "unmapped ") + address;
        } else if (info.signal() == Signal.SIGBUS) {
            return (info.code() == SignalInfo.BUS_ADRALN ? "misaligned " : "nothing behind ") + address;
        }
        return info.signal() == Signal.SIGFPE && info.code() == SignalInfo.FPE_INTDIV ? "division by zero" : "";
    }

    /** Names come from the guest, and must not steer the terminal. */
    private static String printable(String byteString) {
        return ByteStrings.toText(byteString).replaceAll("\\p{Cc}", "?");
    }
}
