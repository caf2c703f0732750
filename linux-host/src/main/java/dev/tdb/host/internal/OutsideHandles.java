package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The host's open files and streams. A transfer that would block fails with EAGAIN, and an arrival follows. */
public final class OutsideHandles {
    /** The offset at which a write appends. */
    public static final long AT_END = -1;
    /** The end of a lock that has none. */
    public static final long LOCK_END = Long.MAX_VALUE - 2;

    /** The most that one request reads or writes. */
    public static final int MAX_TRANSFER = 1 << 20;

    /** What to do to a range of a file, as other host processes see it. Recordings depend on the order. */
    public enum Lock {
        SHARED,
        EXCLUSIVE,
        NONE
    }

    /** Whom Linux sees holding a lock. Recordings depend on the order. */
    public enum Holder {
        PROCESS,
        OPEN_FILE,
        /** An open file, by {@code flock}. */
        WHOLE_FILE
    }

    /** What to flush. Recordings depend on the order. */
    public enum Flush {
        FILE,
        DATA,
        FILE_SYSTEM,
        RANGE
    }

    /**
     * Another process's lock.
     *
     * @param exclusive whether it cannot be shared
     * @param start its first byte
     * @param length its bytes, or 0 for all that follow
     * @param pid who holds it, or -1
     */
    public record ForeignLock(boolean exclusive, long start, long length, int pid) {}

    private final Journal journal;

    OutsideHandles(Journal journal) {
        this.journal = journal;
    }

    /** The descriptors that tdb was started with, by number. */
    public SortedMap<Integer, Opened> inherited() {
        Unpacker in = new Unpacker(ask(Request.of(HostOp.INHERITED)).data());
        SortedMap<Integer, Opened> inherited = new TreeMap<>();
        while (in.hasMore()) {
            inherited.put(in.integer(), Opened.unpack(in));
        }
        return inherited;
    }

    public void close(int handle) {
        journal.exchange(Request.of(HostOp.CLOSE, handle));
    }

    /** Reads from a stream; no bytes means its end. */
    public byte[] read(int handle, int length) {
        return atMost(length, ask(Request.of(HostOp.READ, handle, length)).data());
    }

    /** Writes to a stream. {@code standard} is 1 or 2 if that is tdb's standard output or error, and otherwise 0. */
    public int write(int handle, byte[] data, int standard) {
        return (int) Math.min(
                data.length,
                ask(Request.of(HostOp.WRITE, handle, standard).with(data)).value());
    }

    public byte[] readAt(int handle, long offset, int length) {
        return atMost(
                length, ask(Request.of(HostOp.READ_AT, handle, offset, length)).data());
    }

    /** Writes at an offset or {@link #AT_END}, and returns the count. */
    public int writeAt(int handle, long offset, byte[] data) {
        return (int) Math.min(
                data.length,
                ask(Request.of(HostOp.WRITE_AT, handle, offset).with(data)).value());
    }

    /** Moves the offset of an inherited file, which other host processes share, as {@code lseek} does. */
    public long seek(int handle, long offset, int whence) {
        return ask(Request.of(HostOp.SEEK, handle, offset, whence)).value();
    }

    public long size(int handle) {
        return ask(Request.of(HostOp.SIZE, handle)).value();
    }

    public FileStatus status(int handle) {
        return FileStatus.of(ask(Request.of(HostOp.STATUS_OF, handle)));
    }

    /** The file's present path, as {@code /proc} shows it. */
    public String path(int handle) {
        return ByteStrings.of(ask(Request.of(HostOp.PATH_OF, handle, 1)).data());
    }

    /** A path that reached the file even when it had no name, as format 1 has it. */
    public String pathAsRecorded(int handle) {
        return ByteStrings.of(ask(Request.of(HostOp.PATH_OF, handle, 0)).data());
    }

    public void truncate(int handle, long size) {
        ask(Request.of(HostOp.TRUNCATE, handle, size));
    }

    public void sync(int handle, Flush what) {
        ask(Request.of(HostOp.SYNC, handle, what.ordinal()));
    }

    /** The flags are those of {@code sync_file_range}. */
    public void syncRange(int handle, long offset, long length, int flags) {
        ask(Request.of(HostOp.SYNC, handle, Flush.RANGE.ordinal(), offset, length, flags));
    }

    /** The mode is that of {@code fallocate}. */
    public void allocate(int handle, int mode, long offset, long length) {
        ask(Request.of(HostOp.ALLOCATE, handle, mode, offset, length));
    }

    /** What a read from a pipe would give, left where it is. */
    public byte[] peek(int handle, int length) {
        return atMost(length, ask(Request.of(HostOp.PEEK, handle, length)).data());
    }

    /** Sets those {@link OpenFlags} that can be changed. */
    public void setFlags(int handle, int flags) {
        ask(Request.of(HostOp.SET_FLAGS, handle, flags));
    }

    /** An {@code fcntl}, by its generic number, whose argument is no pointer. */
    public long fileControl(int handle, int command, long argument) {
        return ask(Request.of(HostOp.FILE_CONTROL, handle, command, argument)).value();
    }

    /** An {@code ioctl}, by its generic number, that changes something and whose argument is no pointer. */
    public void control(int handle, long request, long argument) {
        ask(Request.of(HostOp.CONTROL, handle, request, argument, 1));
    }

    /** An {@code ioctl}, by its generic number, with a little-endian struct. Returns the struct as it then is. */
    public byte[] control(int handle, long request, byte[] struct, boolean changes) {
        Request asked =
                Request.of(HostOp.CONTROL, handle, request, 0, changes ? 1 : 0).with(struct);
        return Arrays.copyOf(ask(asked).data(), struct.length);
    }

    /** Locks or unlocks a range, or fails with EAGAIN. No arrival follows that. */
    public void lock(int handle, long start, long end, Lock lock, Holder holder) {
        ask(
                holder == Holder.PROCESS
                        ? Request.of(HostOp.LOCK, handle, start, end, lock.ordinal())
                        : Request.of(HostOp.LOCK, handle, start, end, lock.ordinal(), holder.ordinal()));
    }

    /** A lock that would stand in the way of this one. */
    public @Nullable ForeignLock testLock(int handle, long start, long end, Lock lock, Holder holder) {
        Unpacker in =
                new Unpacker(ask(Request.of(HostOp.TEST_LOCK, handle, start, end, lock.ordinal(), holder.ordinal()))
                        .data());
        int kind = in.integer();
        return kind == Lock.NONE.ordinal()
                ? null
                : new ForeignLock(kind == Lock.EXCLUSIVE.ordinal(), in.number(), in.number(), in.integer());
    }

    /** The {@link Readiness} events that hold now. An arrival follows when one of the wanted others may. */
    public int ready(int handle, int wanted) {
        long events = journal.exchange(Request.of(HostOp.READY, handle, wanted)).value();
        return events < 0 ? Readiness.ERROR : (int) events;
    }

    /** How many bytes can be read at once. */
    public int available(int handle) {
        return (int) ask(Request.of(HostOp.AVAILABLE, handle)).value();
    }

    private Reply ask(Request request) {
        return journal.exchange(request).orThrow();
    }

    static byte[] atMost(int length, byte[] data) {
        return data.length <= length ? data : Arrays.copyOf(data, length);
    }
}
