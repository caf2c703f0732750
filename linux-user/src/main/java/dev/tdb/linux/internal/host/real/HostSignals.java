package dev.tdb.linux.internal.host.real;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Catches the signals sent to tdb. {@code sun.misc.Signal} is supported but cannot be named without a compiler
 * warning, so it is reached by reflection; that is slow to start, and done beside the loading of the guest.
 */
public final class HostSignals implements InvocationHandler {
    /** The JVM keeps QUIT, PIPE and the faults for itself; the stop signals should stop tdb as a whole. */
    private static final String CAUGHT = "INT TERM HUP USR1 USR2 ALRM WINCH CONT ABRT TRAP URG IO VTALRM PROF XCPU PWR";

    private final IntConsumer receiver;
    private final Thread installer;
    private final Map<Object, Object> previous = new HashMap<>();

    /** Until closed, gives each signal's number to the receiver, on a thread of its own. */
    public HostSignals(IntConsumer receiver) {
        this.receiver = receiver;
        this.installer = new Thread(
                new Runnable() {
                    @Override
                    public void run() {
                        install();
                    }
                },
                "tdb-signals");
        installer.setDaemon(true);
        installer.start();
    }

    public void awaitInstalled() {
        try {
            installer.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public void close() {
        awaitInstalled();
        for (Map.Entry<Object, Object> signal : previous.entrySet()) {
            handle(signal.getKey(), signal.getValue());
        }
        previous.clear();
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
            throws ReflectiveOperationException {
        if (!method.getName().equals("handle")) {
            return method.invoke(this, arguments);
        }
        Object signal = arguments[0];
        int number = (Integer) signal.getClass().getMethod("getNumber").invoke(signal);
        receiver.accept(number);
        return null;
    }

    private void install() {
        try {
            Class<?>[] types = {Class.forName("sun.misc.SignalHandler")};
            Object handler = Proxy.newProxyInstance(getClass().getClassLoader(), types, this);
            for (String name : CAUGHT.split(" ", -1)) {
                Object signal = Class.forName("sun.misc.Signal")
                        .getConstructor(String.class)
                        .newInstance(name);
                Object old = handle(signal, handler);
                if (old != null) {
                    previous.put(signal, old);
                }
            }
        } catch (ReflectiveOperationException e) {
            System.err.println("tdb: this Java cannot pass signals to the program: " + e);
        }
    }

    /** Sets a handler and returns the old one, or null if the JVM keeps this signal. */
    private static @Nullable Object handle(Object signal, Object handler) {
        try {
            return signal.getClass()
                    .getMethod("handle", signal.getClass(), Class.forName("sun.misc.SignalHandler"))
                    .invoke(null, signal, handler);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}
