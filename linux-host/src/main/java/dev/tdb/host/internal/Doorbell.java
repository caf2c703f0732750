package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Gathers what arrives on other host threads until the guest's thread takes it. */
public final class Doorbell {
    /** The time of an alarm that is not set. */
    public static final long NEVER = Long.MAX_VALUE;

    /** As many as Linux queues by default on a small machine. */
    private static final int MAX_SENT = 4096;

    private final List<SentSignal> sent = new ArrayList<>();
    private volatile boolean pending;
    private volatile @Nullable Runnable listener;
    private volatile @Nullable Thread waiter;
    private long signals;
    private boolean readiness;
    private boolean woken;
    private boolean closed;
    private long alarm = NEVER;

    /** The alarm, if the guest's thread is too busy to wait for it itself. */
    private long watchedAlarm = NEVER;

    private long alarmThreadWakes = NEVER;
    private @Nullable Thread alarmThread;

    /** Says that a handle may have become ready. */
    public void ringReady() {
        ring(0, true);
    }

    /** Makes an arrival pending that tells nothing but the time. */
    public void ringIdly() {
        ring(0, false);
    }

    public void ringSignal(SentSignal signal) {
        synchronized (this) {
            if (sent.size() < MAX_SENT) {
                sent.add(signal);
            }
        }
        ring(1L << (signal.number() - 1), false);
    }

    /** The signals since the last call, oldest first. */
    public synchronized List<SentSignal> takeSent() {
        List<SentSignal> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** Ends the alarm's thread. */
    public synchronized void close() {
        closed = true;
        LockSupport.unpark(alarmThread);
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

    /** A guest that is not {@code busy} goes on to {@link #await}, and so needs no other thread to wake it. */
    synchronized void alarmAt(long nanos, boolean busy) {
        alarm = nanos;
        watchedAlarm = busy ? nanos : NEVER;
        if (watchedAlarm < alarmThreadWakes) {
            alarmThreadWakes = watchedAlarm;
            if (alarmThread == null) {
                alarmThread = new Thread(this::soundAlarms, "tdb-alarm");
                alarmThread.setDaemon(true);
                alarmThread.start();
            }
            LockSupport.unpark(alarmThread);
        }
    }

    void await() {
        waiter = Thread.currentThread();
        for (long left = patience(); left > 0 && !Thread.currentThread().isInterrupted(); left = patience()) {
            LockSupport.parkNanos(left);
        }
        waiter = null;
    }

    void wake() {
        synchronized (this) {
            woken = true;
        }
        LockSupport.unpark(waiter);
    }

    /** How much longer the guest's thread is to wait. */
    private synchronized long patience() {
        long left = timeUntil(alarm);
        if (left <= 0) {
            alarm = NEVER;
            watchedAlarm = NEVER;
            pending = true;
        }
        if (pending || woken) {
            woken = false;
            return 0;
        }
        return left;
    }

    private void ring(long newSignals, boolean ready) {
        synchronized (this) {
            signals |= newSignals;
            readiness |= ready;
            pending = true;
        }
        LockSupport.unpark(waiter);
        Runnable current = listener;
        if (current != null) {
            current.run();
        }
    }

    private void soundAlarms() {
        while (true) {
            long left;
            synchronized (this) {
                if (closed) {
                    return;
                }
                left = timeUntil(watchedAlarm);
                if (left <= 0) {
                    alarm = NEVER;
                    watchedAlarm = NEVER;
                }
                alarmThreadWakes = watchedAlarm;
            }
            if (left <= 0) {
                ringIdly();
            } else {
                LockSupport.parkNanos(left);
            }
        }
    }

    private static long timeUntil(long time) {
        return time == NEVER ? NEVER : time - System.nanoTime();
    }
}
