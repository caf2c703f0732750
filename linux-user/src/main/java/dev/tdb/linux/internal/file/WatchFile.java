package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Readiness;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An inotify instance. The host's kernel does the watching, and so sees what every process does. */
public final class WatchFile extends HostBackedFile {
    /** An event's watch, mask, cookie and length, which its name follows. */
    private static final int HEADER_INTS = 4;

    private long reads;

    public WatchFile(SharedFiles shared, int flags) {
        super(shared, shared.system().outside().channels().watcher());
        setFlags(flags);
    }

    @Override
    public byte[] read(Caller call, int length) {
        reads++;
        ByteBuffer in = ByteBuffer.wrap(handles().read(handle(), length)).order(ByteOrder.LITTLE_ENDIAN);
        byte[] events = new byte[in.remaining()];
        in.get(0, events);
        ByteBuffer out = ByteBuffer.wrap(events).order(call.table().byteOrder());
        for (int at = 0; at <= events.length - HEADER_INTS * Integer.BYTES; ) {
            for (int field = 0; field < HEADER_INTS; field++, at += Integer.BYTES) {
                out.putInt(at, in.getInt(at));
            }
            at += Math.clamp(in.getInt(at - Integer.BYTES), 0, events.length);
        }
        return events;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return handles().ready(handle(), wanted & Readiness.IN);
    }

    @Override
    public long edges() {
        return reads;
    }

    @Override
    public int available() {
        return handles().available(handle());
    }

    @Override
    public long seek(long offset, int whence) {
        return 0;
    }
}
