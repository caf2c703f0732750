package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.SignalAction;
import java.util.List;

/** Serves one {@code sigaction}, in whichever layout the ABI has for it. */
final class SignalActions {
    private static final List<String> FLAGS = List.of(
            "SA_NOCLDSTOP", "SA_NOCLDWAIT", "SA_SIGINFO", "SA_ONSTACK", "SA_RESTART", "SA_NODEFER", "SA_RESETHAND");
    private static final int SA_EXPOSE_TAGBITS = 0x800;

    private final Kernel kernel;
    private final KernelCall call;
    private final Layout layout;
    private final Layout.Field mask;

    SignalActions(Kernel kernel, KernelCall call, Layout layout) {
        this.kernel = kernel;
        this.call = call;
        this.layout = layout;
        this.mask = layout.field("sa_mask");
    }

    void change(int number, long address, long oldAddress, long restorer) {
        LinuxProcess process = call.process();
        Signal signal = process.table().signal(number);
        if (signal == null || (address != 0 && (signal == Signal.SIGKILL || signal == Signal.SIGSTOP))) {
            throw Errno.EINVAL.exception();
        }
        SignalAction old = process.actions[number];
        if (address != 0) {
            SignalAction action = read(address, restorer);
            process.actions[number] = action;
            if (signal.byDefault() == Signal.Default.STOP
                    && process.pid == kernel.world().firstPid
                    && !call.has(Quirk.PLAIN_SIGNALS)) {
                kernel.outside().setStopAction(signal.hostNumber(), action.ignores(), !action.isDefault());
            }
            if (action.ignores() || (action.isDefault() && signal.byDefault() == Signal.Default.IGNORE)) {
                kernel.signals().discard(process, process.bit(signal));
            }
        }
        if (oldAddress != 0) {
            write(oldAddress, old);
        }
    }

    private SignalAction read(long address, long restorer) {
        Struct in = layout.read(call.memory(), address);
        long blocked = mask.size() == Long.BYTES ? call.readSignalSet(address + mask.offset()) : in.get("sa_mask");
        return new SignalAction(
                in.get("sa_handler"),
                in.get("sa_flags") & knownFlags(),
                blocked & ~call.process().unblockable(),
                restorer == 0 && layout.has("sa_restorer") ? in.get("sa_restorer") : restorer);
    }

    /** Other flags are dropped, which is how a program finds out what is supported. */
    private long knownFlags() {
        int known = SA_EXPOSE_TAGBITS;
        for (String flag : FLAGS) {
            known |= call.table().constant(flag);
        }
        return Integer.toUnsignedLong(known);
    }

    private void write(long address, SignalAction action) {
        layout.create()
                .set("sa_handler", action.handler())
                .set("sa_flags", action.flags())
                .set("sa_mask", action.mask())
                .setIfPresent("sa_restorer", action.restorer())
                .write(call.memory(), address);
        if (mask.size() == Long.BYTES) {
            call.writeSignalSet(address + mask.offset(), action.mask());
        }
    }
}
