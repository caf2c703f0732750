package dev.tdb.linux.internal.host.real;

import dev.tdb.linux.internal.host.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/** A large part of a file, mapped by the host so that only what the guest touches is read. */
final class MappedContent implements Content {
    private static final int WINDOW = 1 << 30;

    private final List<ByteBuffer> windows = new ArrayList<>();
    private final long size;

    MappedContent(FileChannel channel, long offset, long size) throws IOException {
        this.size = size;
        for (long at = 0; at < size; at += WINDOW) {
            windows.add(channel.map(FileChannel.MapMode.READ_ONLY, offset + at, Math.min(WINDOW, size - at)));
        }
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(long offset, byte[] into, int at, int length) {
        int done = 0;
        while (done < length && offset + done < size) {
            ByteBuffer window = windows.get((int) ((offset + done) / WINDOW));
            int from = (int) ((offset + done) % WINDOW);
            int count = Math.min(length - done, window.limit() - from);
            try {
                window.get(from, into, at + done, count);
            } catch (InternalError e) {
                // The JVM's word for SIGBUS: the file has shrunk.
                break;
            }
            done += count;
        }
        return done;
    }
}
