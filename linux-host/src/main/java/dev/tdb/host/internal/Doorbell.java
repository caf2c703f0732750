package dev.tdb.host.internal;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gathers what arrives on other host threads until the guest's thread takes it. */
public final class Doorbell {
    /** The time of an alarm that is not set. */
    public static final long NEVER = Long.MAX_VALUE;

    private static final int SIGHUP = 1;
    private static final int SIGINT = 2;
    private static final int SIGTERM = 15;

    private volatile boolean pending;
    private volatile boolean toldToEnd;
    private volatile @Nullable Runnable listener;
    private long signals;
    private boolean readiness;
    private boolean woken;
    private boolean closed;
    private long alarm = NEVER;
    private @Nullable Thread alarmThread;

    /** Says that a handle may have become ready. */
    public void ringReady() {
        ring(0, true);
    }

    /** Makes an arrival pending that tells nothing but the time. */
    public void ringIdly() {
        ring(0, false);
    }

    /** Says that tdb got the signal with this generic number. */
    public void ringSignal(int number) {
        if (number == SIGINT || number == SIGTERM || number == SIGHUP) {
            toldToEnd = true;
        }
        ring(1L << (number - 1), false);
    }

    /** Whether tdb has had a signal that asks a program to end. */
    public boolean wasToldToEnd() {
        return toldToEnd;
    }

    /** Ends the alarm's thread. */
    public synchronized void close() {
        closed = true;
        notifyAll();
    }

    void setListener(Runnable newListener) {
        listener = newListener;
    }

    boolean isPending() {
        return pending;
    }

    synchronized Arrival take() {
        Arrival arrival = new Arrival(System.nanoTime(), signals, readiness, "");
        pending = false;
        signals = 0;
        readiness = false;
        return arrival;
    }

    synchronized void alarmAt(long nanos) {
        boolean sooner = nanos < alarm;
        alarm = nanos;
        if (sooner && alarmThread == null) {
            alarmThread = new Thread(this::soundAlarms, "tdb-alarm");
            alarmThread.setDaemon(true);
            alarmThread.start();
        } else if (sooner) {
            notifyAll();
        }
    }

    synchronized void await() {
        while (!pending && !woken) {
            if (!sleep(NEVER)) {
                break;
            }
        }
        woken = false;
    }

    synchronized void wake() {
        woken = true;
        notifyAll();
    }

    private void ring(long newSignals, boolean ready) {
        synchronized (this) {
            signals |= newSignals;
            readiness |= ready;
            pending = true;
            notifyAll();
        }
        Runnable current = listener;
        if (current != null) {
            current.run();
        }
    }

    private void soundAlarms() {
        while (awaitAlarm()) {
            ringIdly();
        }
    }

    private synchronized boolean awaitAlarm() {
        while (!closed) {
            long left = alarm == NEVER ? NEVER : alarm - System.nanoTime();
            if (left <= 0) {
                alarm = NEVER;
                return true;
            }
            if (!sleep(left)) {
                break;
            }
        }
        return false;
    }

    /** Waits for a change, and returns false if the thread was interrupted. */
    private boolean sleep(long nanos) {
        try {
            TimeUnit.NANOSECONDS.timedWait(this, nanos);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
