package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Arrival;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.World;
import java.util.List;

/** Lets into the world what happens outside it: time passing, input, signals to tdb, and notes being replayed. */
final class Doorman {
    private static final long UNKNOWN = Long.MIN_VALUE;

    private final Kernel kernel;
    private final Outside outside;
    private final Editor editor;
    private long armedFor = Call.FOREVER;

    Doorman(Kernel kernel, Editor editor) {
        this.kernel = kernel;
        this.outside = kernel.outside();
        this.editor = editor;
    }

    /** Acts on one arrival, if one is due now. */
    boolean admit() {
        Arrival arrival = outside.arrival(kernel.world().time);
        if (arrival == null) {
            return false;
        }
        if (!arrival.note().isEmpty()) {
            editor.apply(Note.unpack(arrival.note()));
            return true;
        }
        armedFor = UNKNOWN;
        kernel.timers().expire(arrival.now());
        if (arrival.readiness()) {
            kernel.scheduler().wakeAll(Channel.Of.IO);
        }
        for (long left = arrival.signals(); left != 0; left &= left - 1) {
            Signal signal = Signal.ofHostNumber(Long.numberOfTrailingZeros(left) + 1);
            if (signal != null) {
                forward(signal);
            }
        }
        return true;
    }

    /** Asks for an arrival at the world's next deadline. */
    void setAlarm() {
        long alarm = kernel.world().alarm;
        if (alarm != armedFor) {
            armedFor = alarm;
            outside.alarmAt(alarm);
        }
    }

    /** Waits, since no task can run. Nothing arrives on a detour, so there time jumps to the next deadline. */
    void await(boolean onDetour) {
        long alarm = kernel.world().alarm;
        if (onDetour && alarm != Call.FOREVER) {
            kernel.timers().expire(alarm);
        } else {
            outside.await();
        }
    }

    /**
     * A signal to tdb is for the first process. One that a terminal sends is for its whole group, and once it has
     * ended, every signal is for those that tdb is still running.
     */
    private void forward(Signal signal) {
        World world = kernel.world();
        LinuxProcess first = world.processes.get(world.firstPid);
        world.toldToEnd |= signal == Signal.SIGINT || signal == Signal.SIGTERM || signal == Signal.SIGHUP;
        boolean fromTerminal = signal == Signal.SIGINT
                || signal == Signal.SIGQUIT
                || signal == Signal.SIGHUP
                || signal == Signal.SIGWINCH;
        SignalInfo info = new SignalInfo(
                signal,
                SignalInfo.SI_USER,
                SignalInfo.Source.SENDER,
                0,
                kernel.identity().uid(),
                0);
        for (LinuxProcess process : List.copyOf(world.processes.values())) {
            if (first == null
                    || process.equals(first)
                    || (fromTerminal && process.group == first.group && process.hostProgram == null)) {
                kernel.signals().send(process, info);
            }
        }
    }
}
