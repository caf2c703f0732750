package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** One end of a pipe between guests. */
public final class PipeEnd extends OpenFile {
    public static final int DEFAULT_CAPACITY = 1 << 16;

    /** Writes up to this size are never split: a page, on SPARC and Alpha alike. */
    private static final int ATOMIC = GuestMemory.PAGE_SIZE;

    private static final int MAX_CAPACITY = 1 << 20;

    private static final class Pipe implements Copyable<Pipe> {
        final long inode;
        ByteQueue bytes = new ByteQueue();
        int capacity = DEFAULT_CAPACITY;
        int readers;
        int writers;
        long writes;
        long reads;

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
    public byte[] peek(int length) {
        if (pipe.bytes.size() == 0 && pipe.writers > 0) {
            throw Errno.EAGAIN.exception();
        }
        return pipe.bytes.peek(length);
    }

    @Override
    public byte[] read(Caller call, int length) {
        peek(0);
        pipe.reads++;
        call.wakeIo();
        return pipe.bytes.take(length);
    }

    @Override
    public int write(Caller call, byte[] data) {
        if (pipe.readers == 0) {
            throw Errno.EPIPE.exception();
        }
        int count = Math.min(data.length, pipe.capacity - pipe.bytes.size());
        if (count == 0 || (count < data.length && data.length <= ATOMIC)) {
            throw Errno.EAGAIN.exception();
        }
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
        return pipe.bytes.size();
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
    }
}
