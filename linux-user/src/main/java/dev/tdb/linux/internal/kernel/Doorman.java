package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Arrival;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.World;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets into the world what happens outside it: time passing, input, signals to tdb, and notes being replayed. */
final class Doorman {
    private static final long UNKNOWN = Long.MIN_VALUE;

    private final Kernel kernel;
    private final Outside outside;
    private final Editor editor;
    private final CallServer calls;
    private long armedFor = Call.FOREVER;
    private boolean armedBusy;

    Doorman(Kernel kernel, Editor editor, CallServer calls) {
        this.calls = calls;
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
        outside.pages().arrived(arrival.readiness());
        kernel.timers().expire(arrival.now());
        if (arrival.readiness()) {
            kernel.scheduler().wakeAll(Channel.Of.IO);
            calls.raiseFileSignals();
        }
        if (arrival.signals() != 0) {
            for (SentSignal sent : kernel.quirks().has(Quirk.PLAIN_SIGNALS)
                    ? withoutSenders(arrival.signals())
                    : outside.signalsSent()) {
                Signal signal = Signal.ofHostNumber(sent.number());
                if (signal != null) {
                    forward(signal, sent);
                }
            }
        }
        return true;
    }

    /** Whether nothing has arrived, and this deadline is the one that a busy guest will be told of. */
    boolean isQuiet(long alarm) {
        return alarm == armedFor && armedBusy && !outside.hasPending();
    }

    /** Asks for an arrival at the world's next deadline. */
    void setAlarm() {
        long alarm = kernel.world().alarm;
        boolean busy = kernel.scheduler().current() != null
                || !kernel.scheduler().ready().isEmpty();
        if (alarm != armedFor || (busy && !armedBusy)) {
            armedFor = alarm;
            armedBusy = busy;
            outside.alarmAt(alarm, busy);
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
    private void forward(Signal signal, SentSignal sent) {
        World world = kernel.world();
        LinuxProcess first = world.processes.get(world.firstPid);
        world.toldToEnd |= signal == Signal.SIGINT || signal == Signal.SIGTERM || signal == Signal.SIGHUP;
        boolean fromTerminal = signal == Signal.SIGINT
                || signal == Signal.SIGQUIT
                || signal == Signal.SIGHUP
                || signal == Signal.SIGWINCH
                || (!kernel.quirks().has(Quirk.PLAIN_SIGNALS) && signal.byDefault() == Signal.Default.STOP);
        SignalInfo info = new SignalInfo(
                signal, sent.code(), SignalInfo.Source.SENDER, sent.pid(), sent.uid(), queued(sent, first));
        for (LinuxProcess process : List.copyOf(world.processes.values())) {
            if (first == null
                    || process.equals(first)
                    || (fromTerminal && process.group == first.group && process.hostProgram == null)) {
                kernel.signals().send(process, info);
            }
        }
    }

    /** The host's int is the low half of the value, and a big-endian guest's the high half. */
    private static long queued(SentSignal sent, @Nullable LinuxProcess receiver) {
        boolean swaps = receiver != null
                && receiver.table().wordSize() == Long.BYTES
                && receiver.table().byteOrder().equals(ByteOrder.BIG_ENDIAN);
        return sent.code() >= 0 ? 0 : swaps ? Long.rotateLeft(sent.value(), Integer.SIZE) : sent.value();
    }

    private List<SentSignal> withoutSenders(long signals) {
        List<SentSignal> sent = new ArrayList<>();
        for (long left = signals; left != 0; left &= left - 1) {
            sent.add(new SentSignal(
                    Long.numberOfTrailingZeros(left) + 1,
                    SignalInfo.SI_USER,
                    0,
                    kernel.identity().uid(),
                    0));
        }
        return sent;
    }
}
