package dev.tdb.linux.internal.host.real;

import dev.tdb.linux.internal.abi.Errno;
import dev.tdb.linux.internal.host.Doorbell;
import dev.tdb.linux.internal.host.Readiness;
import dev.tdb.linux.internal.host.Undo;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;
import java.nio.channels.ReadableByteChannel;

/**
 * Reads a blocking stream without blocking. What is known to be there is read at once. Otherwise a thread waits for a
 * single byte, so that no more than that is ever taken ahead of the guest.
 */
final class Inlet {
    /** How long to give that thread to see an end that is already there. */
    private static final long SETTLE_MILLIS = 5;

    private final InputStream stream;
    private final ReadableByteChannel channel;
    private final boolean terminal;
    private final Unread unread = new Unread();
    private @Nullable Doorbell doorbell;
    private @Nullable IOException failure;
    private boolean waiting;
    private boolean ended;

    Inlet(InputStream stream, boolean terminal) {
        this.stream = stream;
        this.channel = stream instanceof FileInputStream file ? file.getChannel() : new Direct(stream);
        this.terminal = terminal;
    }

    /** Reads what is there, or fails with EAGAIN and rings later. */
    synchronized byte[] read(int length, Doorbell bell, Undo.@Nullable Log undos) throws IOException {
        if (ready(bell) == 0) {
            throw Errno.EAGAIN.exception();
        }
        ByteBuffer buffer = ByteBuffer.allocate(Math.min(length, Math.max(1, available())));
        unread.moveTo(buffer, terminal);
        boolean wholeLine = terminal && buffer.position() > 0 && buffer.get(buffer.position() - 1) == '\n';
        if (buffer.hasRemaining() && !wholeLine && pending() > 0) {
            channel.read(buffer);
        }
        if (buffer.position() == 0) {
            // More may follow the end of a terminal or a FIFO.
            ended = false;
            IOException failed = failure;
            failure = null;
            if (failed != null) {
                throw failed;
            }
        }
        return unread.consumed(HostFile.filled(buffer), undos);
    }

    /** {@link Readiness#IN}, {@link Readiness#HANG_UP}, or 0 with a ring to follow. */
    synchronized int ready(Doorbell bell) {
        doorbell = bell;
        if (available() == 0 && !ended && !waiting) {
            waiting = true;
            Thread thread = new Thread(this::awaitByte, "tdb-inlet");
            thread.setDaemon(true);
            thread.start();
            Monitors.pause(this, SETTLE_MILLIS);
        }
        return available() > 0 || (ended && terminal) ? Readiness.IN : ended ? Readiness.HANG_UP : 0;
    }

    synchronized int available() {
        return unread.size() + pending();
    }

    void close() throws IOException {
        channel.close();
    }

    private int pending() {
        try {
            return waiting || ended ? 0 : stream.available();
        } catch (IOException e) {
            return 0;
        }
    }

    private void awaitByte() {
        ByteBuffer buffer = ByteBuffer.allocate(1);
        IOException failed = null;
        try {
            while (channel.read(buffer) == 0) {
                // Whoever shares the stream has made it non-blocking.
                Monitors.sleep(SETTLE_MILLIS);
            }
        } catch (IOException e) {
            failed = e instanceof ClosedChannelException ? null : e;
        }
        finishWait(HostFile.filled(buffer), failed);
    }

    private synchronized void finishWait(byte[] bytes, @Nullable IOException failed) {
        unread.append(bytes);
        ended = bytes.length == 0;
        failure = failed;
        waiting = false;
        notifyAll();
        if (doorbell != null) {
            doorbell.ringReady();
        }
    }

    /** A channel that makes one read of its stream for each of its own. */
    private record Direct(InputStream in) implements ReadableByteChannel {
        @Override
        public int read(ByteBuffer into) throws IOException {
            int count = in.read(into.array(), into.position(), into.remaining());
            into.position(into.position() + Math.max(0, count));
            return count;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
