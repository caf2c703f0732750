package dev.tdb.host.internal.real;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import jdk.internal.misc.Signal;

/** Catches the signals sent to tdb. */
public final class HostSignals implements Signal.Handler {
    /** The JVM keeps QUIT, PIPE and the faults for itself; the stop signals should stop tdb as a whole. */
    private static final String CAUGHT = "INT TERM HUP USR1 USR2 ALRM WINCH CONT ABRT TRAP URG IO VTALRM PROF XCPU PWR";

    private final IntConsumer receiver;
    private final Map<Signal, Signal.Handler> previous = new HashMap<>();

    /** Until closed, gives each signal's number to the receiver, on a thread of its own. */
    public HostSignals(IntConsumer receiver) {
        this.receiver = receiver;
        for (String name : CAUGHT.split(" ", -1)) {
            try {
                Signal signal = new Signal(name);
                previous.put(signal, Signal.handle(signal, this));
            } catch (IllegalArgumentException keptByTheJvm) {
                // With -Xrs, for one, the signal does to tdb what it would do to any program.
            }
        }
    }

    public void close() {
        for (Map.Entry<Signal, Signal.Handler> signal : previous.entrySet()) {
            if (signal.getValue() != null) {
                Signal.handle(signal.getKey(), signal.getValue());
            }
        }
        previous.clear();
    }

    @Override
    public void handle(Signal signal) {
        receiver.accept(signal.getNumber());
    }
}
