package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** The host's open files and streams. A transfer that would block fails with EAGAIN, and an arrival follows. */
public final class OutsideHandles {
    /** The offset at which a write appends. */
    public static final long AT_END = -1;
    /** The most that one request reads or writes. */
    public static final int MAX_TRANSFER = 1 << 20;

    /** What to do to a range of a file, as other host processes see it. Recordings depend on the order. */
    public enum Lock {
        SHARED,
        EXCLUSIVE,
        NONE
    }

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
        return FileStatus.unpack(
                new Unpacker(ask(Request.of(HostOp.STATUS_OF, handle)).data()));
    }

    /** The file's present path; or, if not {@code shown}, a path that reaches it even when it has no name. */
    public String path(int handle, boolean shown) {
        return ByteStrings.of(
                ask(Request.of(HostOp.PATH_OF, handle, shown ? 1 : 0)).data());
    }

    public void truncate(int handle, long size) {
        ask(Request.of(HostOp.TRUNCATE, handle, size));
    }

    public void sync(int handle, boolean dataOnly) {
        ask(Request.of(HostOp.SYNC, handle, dataOnly ? 1 : 0));
    }

    /** Locks or unlocks a range, or fails with EAGAIN. No arrival follows that. */
    public void lock(int handle, long start, long end, Lock lock) {
        ask(Request.of(HostOp.LOCK, handle, start, end, lock.ordinal()));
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
