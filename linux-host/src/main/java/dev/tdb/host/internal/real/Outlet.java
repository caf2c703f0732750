package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes a blocking stream without blocking. A write that surely fits is made at once. Another is left to a thread;
 * until that is done the stream counts as full, and a failure is told to the next write.
 */
final class Outlet {
    /** What a Linux pipe holds, and so the most that one write accepts. */
    static final int CAPACITY = 1 << 16;

    /** How long a write waits for that thread, to hear of a failure at once. */
    private static final long SETTLE_MILLIS = 5;

    /** What is known of the room in a stream. */
    @FunctionalInterface
    interface Gauge {
        /** Whether writing this much cannot block for long. */
        boolean fits(int length) throws IOException;
    }

    private final OutputStream stream;
    private final @Nullable Gauge gauge;
    private final Doorbell doorbell;
    private @Nullable IOException failure;
    private byte @Nullable [] queued;
    private boolean threadRuns;
    private boolean closing;

    /** With no gauge, every write is made at once. */
    Outlet(OutputStream stream, @Nullable Gauge gauge, Doorbell doorbell) {
        this.stream = stream;
        this.gauge = gauge;
        this.doorbell = doorbell;
    }

    /** Either end of a pipe tells how much it holds. Small writes may leave its pages half empty. */
    static final class PipeGauge implements Gauge {
        private final InputStream pipe;
        /** At least what the pipe holds, so it need be asked only when this is too much. */
        private int held = CAPACITY;

        PipeGauge(InputStream pipe) {
            this.pipe = pipe;
        }

        @Override
        public boolean fits(int length) throws IOException {
            if (held + length > CAPACITY / 2) {
                held = pipe.available();
            }
            held += length;
            return held == length || held <= CAPACITY / 2;
        }
    }

    synchronized int write(byte[] data) throws IOException {
        if (queued != null) {
            throw Errno.EAGAIN.exception();
        }
        throwFailure();
        byte[] part = data.length > CAPACITY ? Arrays.copyOf(data, CAPACITY) : data;
        if (gauge == null || gauge.fits(part.length)) {
            send(part);
            return part.length;
        }
        queued = part;
        notifyAll();
        if (!threadRuns) {
            threadRuns = true;
            Thread thread = new Thread(this::sendQueued, "tdb-outlet");
            thread.setDaemon(true);
            thread.start();
        }
        Monitors.pause(this, SETTLE_MILLIS);
        throwFailure();
        return part.length;
    }

    synchronized int ready() {
        return queued != null ? 0 : failure != null ? Readiness.OUT | Readiness.ERROR : Readiness.OUT;
    }

    /** Waits a moment for what was accepted to be written; if {@code patient}, until tdb gets a signal to end. */
    synchronized void drain(boolean patient) {
        for (int tries = 0; queued != null && (tries < 20 || (patient && !doorbell.wasToldToEnd())); tries++) {
            Monitors.pause(this, SETTLE_MILLIS);
        }
    }

    /** Closes the stream once all that was accepted is written. */
    synchronized void close() throws IOException {
        closing = true;
        if (queued == null) {
            stream.close();
        }
    }

    private void throwFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    private void send(byte[] data) throws IOException {
        if (!(stream instanceof FileOutputStream file)) {
            stream.write(data);
            stream.flush();
            return;
        }
        ByteBuffer buffer = ByteBuffer.wrap(data);
        while (buffer.hasRemaining()) {
            if (file.getChannel().write(buffer) == 0) {
                // Whoever shares the stream has made it non-blocking.
                Monitors.sleep(1);
            }
        }
    }

    private void sendQueued() {
        for (byte[] data = nextQueued(); data != null; data = nextQueued()) {
            try {
                send(data);
                sent(null);
            } catch (IOException e) {
                sent(e);
            }
            doorbell.ringReady();
        }
    }

    /** The thread lingers for a moment, since one slow write is mostly followed by another. */
    private synchronized byte @Nullable [] nextQueued() {
        if (queued == null && !closing) {
            Monitors.pause(this, 100);
        }
        threadRuns = queued != null;
        return queued;
    }

    private synchronized void sent(@Nullable IOException failed) {
        queued = null;
        failure = failed;
        notifyAll();
        try {
            if (closing) {
                stream.close();
            }
        } catch (IOException e) {
            failure = e;
        }
    }
}
