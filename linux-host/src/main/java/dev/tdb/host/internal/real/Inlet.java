package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Undo;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable Path again;
    private @Nullable FileChannel own;
    private @Nullable Doorbell doorbell;
    private @Nullable IOException failure;
    private boolean waiting;
    private boolean ended;

    Inlet(InputStream stream, boolean terminal) {
        this(stream, terminal, null);
    }

    /**
     * Given a path that opens the same stream, the thread waits on a channel of its own, which {@link #rest} closes.
     */
    Inlet(InputStream stream, boolean terminal, @Nullable Path again) {
        this.again = again;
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
            ReadableByteChannel source = waitingChannel();
            Thread thread = new Thread(() -> awaitByte(source), "tdb-inlet");
            thread.setDaemon(true);
            thread.start();
            Monitors.pause(this, SETTLE_MILLIS);
        }
        return available() > 0 || (ended && terminal) ? Readiness.IN : ended ? Readiness.HANG_UP : 0;
    }

    synchronized int available() {
        return unread.size() + pending();
    }

    /** Ends the thread's wait, if it can. It rings, so the guest asks again when it next runs. */
    void rest() {
        FileChannel open;
        synchronized (this) {
            open = own;
            own = null;
        }
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            finishWait(new byte[0], e, true);
        }
    }

    void close() throws IOException {
        rest();
        channel.close();
    }

    private ReadableByteChannel waitingChannel() {
        try {
            if (own == null && again != null) {
                own = FileChannel.open(again);
            }
            return own != null ? own : channel;
        } catch (IOException e) {
            return channel;
        }
    }

    private int pending() {
        try {
            return waiting || ended ? 0 : stream.available();
        } catch (IOException e) {
            return 0;
        }
    }

    private void awaitByte(ReadableByteChannel source) {
        ByteBuffer buffer = ByteBuffer.allocate(1);
        IOException failed = null;
        try {
            while (source.read(buffer) == 0) {
                // Whoever shares the stream has made it non-blocking.
                Monitors.sleep(SETTLE_MILLIS);
            }
        } catch (IOException e) {
            failed = e;
        }
        boolean closed = failed instanceof ClosedChannelException;
        finishWait(HostFile.filled(buffer), closed ? null : failed, !closed || !channel.isOpen());
    }

    private synchronized void finishWait(byte[] bytes, @Nullable IOException failed, boolean mayBeEnd) {
        unread.append(bytes);
        ended = mayBeEnd && bytes.length == 0;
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
            byte[] bytes = new byte[into.remaining()];
            int count = in.read(bytes);
            into.put(bytes, 0, Math.max(0, count));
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
