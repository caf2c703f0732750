package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One end of a pipe. It is the guest's own until a host program has to share it. */
public final class PipeEnd extends OpenFile {
    public static final int DEFAULT_CAPACITY = 1 << 16;

    /** Writes up to this size are never split: a page, on SPARC and Alpha alike. */
    private static final int ATOMIC = GuestMemory.PAGE_SIZE;

    private static final int MAX_CAPACITY = 1 << 20;
    private static final int F_SETPIPE_SZ = 1031;
    private static final int READING = 0;
    private static final int WRITING = 1;

    private static final class Pipe implements Copyable<Pipe> {
        final long inode;
        ByteQueue bytes = new ByteQueue();
        int capacity = DEFAULT_CAPACITY;
        int readers;
        int writers;
        long writes;
        long reads;
        boolean packets;

        @Nullable
        HostEnds host;

        Pipe(long inode) {
            this.inode = inode;
        }

        @Override
        public Pipe copy(Copier copier) {
            Pipe copy = new Pipe(inode);
            copy.bytes = bytes.copy();
            copy.capacity = capacity;
            copy.readers = readers;
            copy.writers = writers;
            copy.writes = writes;
            copy.reads = reads;
            copy.packets = packets;
            copy.host = copier.copyOrNull(host);
            return copy;
        }
    }

    private Pipe pipe;

    private PipeEnd(SharedFiles shared, int flags, Pipe pipe) {
        super(shared, flags);
        this.pipe = pipe;
        count(1);
    }

    /** The reading end of a new pipe; {@link #reopen} gives the other. */
    public static PipeEnd create(SharedFiles shared, int flags) {
        return new PipeEnd(shared, flags, new Pipe(shared.nextSerial()));
    }

    public int capacity() {
        return pipe.capacity;
    }

    public int resize(int wanted) {
        if (wanted < 0 || wanted > MAX_CAPACITY) {
            throw (wanted < 0 ? Errno.EINVAL : Errno.EPERM).exception();
        }
        int capacity = Math.max(ATOMIC, Integer.highestOneBit(Math.max(1, wanted - 1)) << 1);
        if (capacity < pipe.bytes.size()) {
            throw Errno.EBUSY.exception();
        }
        pipe.capacity = capacity;
        return capacity;
    }

    /** What {@link #read} would give, left in the pipe. */
    @Override
    public byte[] peek(int length) {
        if (pipe.host != null && pipe.bytes.size() == 0) {
            return outside().handles().peek(pipe.host.handle(READING), length);
        }
        if (pipe.bytes.size() == 0 && pipe.writers > 0) {
            throw Errno.EAGAIN.exception();
        }
        return pipe.bytes.peek(length);
    }

    @Override
    public byte[] read(Caller call, int length) {
        if (pipe.host != null && pipe.bytes.size() == 0) {
            pipe.writes++;
            return outside().handles().read(pipe.host.handle(READING), length);
        }
        peek(0);
        pipe.reads++;
        call.wakeIo();
        if (!pipe.packets) {
            return pipe.bytes.take(length);
        }
        byte[] packet = pipe.bytes.take(pipe.bytes.firstSize());
        return Arrays.copyOf(packet, Math.min(length, packet.length));
    }

    @Override
    public int write(Caller call, byte[] data) {
        if (pipe.host != null) {
            pipe.reads++;
            return outside().handles().write(pipe.host.handle(WRITING), data, 0);
        }
        if (pipe.readers == 0) {
            throw Errno.EPIPE.exception();
        }
        int count = Math.min(data.length, pipe.capacity - pipe.bytes.size());
        if (count == 0 || (count < data.length && data.length <= ATOMIC)) {
            throw Errno.EAGAIN.exception();
        }
        pipe.packets = has(OpenFlags.DIRECT) && !call.has(Quirk.LAX_FILE_ARGUMENTS);
        count = pipe.packets ? Math.min(count, ATOMIC) : count;
        pipe.bytes.add(data, count);
        pipe.writes++;
        call.wakeIo();
        return count;
    }

    @Override
    public boolean isPipe() {
        return true;
    }

    @Override
    public int ready(Caller call, int wanted) {
        if (pipe.host != null) {
            return outside().handles().ready(handle(), wanted);
        }
        int events = 0;
        if (OpenFlags.reads(flags())) {
            events |= (pipe.bytes.size() > 0 ? Readiness.IN : 0) | (pipe.writers == 0 ? Readiness.HANG_UP : 0);
        }
        if (OpenFlags.writes(flags())) {
            events |= (pipe.capacity - pipe.bytes.size() >= ATOMIC ? Readiness.OUT : 0)
                    | (pipe.readers == 0 ? Readiness.ERROR : 0);
        }
        return events;
    }

    @Override
    public long edges() {
        return OpenFlags.reads(flags()) ? pipe.writes : pipe.reads;
    }

    @Override
    public int available() {
        return pipe.host == null ? pipe.bytes.size() : outside().handles().available(handle());
    }

    @Override
    public int handle() {
        return pipe.host == null ? Opened.NO_HANDLE : pipe.host.handle(OpenFlags.reads(flags()) ? READING : WRITING);
    }

    /** What the pipe holds moves to the host's. */
    @Override
    public int lend() {
        if (pipe.host == null) {
            OutsideHandles handles = outside().handles();
            HostEnds host = new HostEnds(outside(), outside().channels().pipe(pipe.packets || has(OpenFlags.DIRECT)));
            pipe.host = host;
            try {
                if (pipe.capacity != DEFAULT_CAPACITY) {
                    handles.fileControl(host.handle(WRITING), F_SETPIPE_SZ, pipe.capacity);
                }
                while (pipe.bytes.size() > 0) {
                    byte[] next = pipe.bytes.peek(pipe.packets ? pipe.bytes.firstSize() : pipe.bytes.size());
                    pipe.bytes.take(handles.write(host.handle(WRITING), next, 0));
                }
            } catch (ErrnoException e) {
                // The host's pipe is smaller. What it has not taken is still there for guests to read.
            } finally {
                count(0);
            }
        }
        return handle();
    }

    @Override
    public FileStatus status() {
        return guestStatus(pipe.inode, FileStatus.FIFO | 0600, 0);
    }

    @Override
    public String name() {
        return "pipe:[" + pipe.inode + "]";
    }

    @Override
    public PipeEnd reopen(int newFlags) {
        HostEnds host = pipe.host;
        for (int end = READING; host != null && end <= WRITING; end++) {
            if (!host.isOpen(end) && (end == READING ? OpenFlags.reads(newFlags) : OpenFlags.writes(newFlags))) {
                host.reopen(
                        end, HostPath.ofHandle(handle()), end == READING ? OpenFlags.READ_ONLY : OpenFlags.WRITE_ONLY);
            }
        }
        return new PipeEnd(shared(), newFlags, pipe);
    }

    @Override
    protected void adopt(Copier copier) {
        pipe = copier.copy(pipe);
    }

    @Override
    protected void close() {
        count(-1);
    }

    private void count(int change) {
        pipe.readers += OpenFlags.reads(flags()) ? change : 0;
        pipe.writers += OpenFlags.writes(flags()) ? change : 0;
        if (pipe.host != null && pipe.readers == 0) {
            pipe.host.close(READING);
        }
        if (pipe.host != null && pipe.writers == 0) {
            pipe.host.close(WRITING);
        }
    }
}
