package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.quirk.Quirks;

/** Converts between a signal's cause and the guest's {@code siginfo_t}. */
public final class Siginfo {
    private Siginfo() {}

    public static byte[] encode(SignalInfo info, AbiTable table) {
        Struct out = table.layout("siginfo").create();
        out.set("si_signo", table.number(info.signal())).set("si_code", info.code());
        out.set("si_errno", info.error()).set("si_utime", info.userTime());
        Struct filled = switch (info.source()) {
            case SENDER ->
                out.set("si_pid", info.first()).set("si_uid", info.second()).set("si_ptr", info.value());
            case CHILD ->
                out.set("si_pid", info.first()).set("si_uid", info.second()).set("si_status", info.value());
            case TIMER ->
                out.set("si_tid", info.first()).set("si_overrun", info.second()).set("si_ptr", info.value());
            case POLL -> out.set("si_band", info.value()).set("si_fd", info.first());
            case FAULT -> out.set("si_addr", info.value()).setIfPresent("si_trapno", info.first());
        };
        return filled.bytes();
    }

    /** Reads the members that a source fills in. */
    public static SignalInfo decode(Signal signal, SignalInfo.Source source, Struct in, Quirks quirks) {
        SignalInfo info = decodeUnion(signal, source, in);
        return quirks.has(Quirk.SHORT_SIGINFO) ? info : info.withDetails((int) in.get("si_errno"), in.get("si_utime"));
    }

    private static SignalInfo decodeUnion(Signal signal, SignalInfo.Source source, Struct in) {
        int code = (int) in.get("si_code");
        if (source == SignalInfo.Source.FAULT) {
            return SignalInfo.fault(signal, code, in.get("si_addr"));
        }
        if (source == SignalInfo.Source.POLL) {
            return new SignalInfo(signal, code, source, (int) in.get("si_fd"), 0, in.get("si_band"));
        }
        // A timer's id and overrun lie where a sender's pid and uid do.
        long value = in.get(source == SignalInfo.Source.CHILD ? "si_status" : "si_ptr");
        return new SignalInfo(signal, code, source, (int) in.get("si_pid"), (int) in.get("si_uid"), value);
    }
}
