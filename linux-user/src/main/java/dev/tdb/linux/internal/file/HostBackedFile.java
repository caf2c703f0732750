package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An open file for which the host has a handle. */
public abstract class HostBackedFile extends OpenFile {
    static final long OWN_OFFSET = -1;

    private static final String ELF_MAGIC = "\177ELF";

    private final int handle;
    private final FileId id;
    private @Nullable Content image;

    HostBackedFile(SharedFiles shared, Opened opened) {
        super(shared, opened.flags());
        this.handle = opened.handle();
        this.id = opened.status().id();
    }

    public final FileId id() {
        return id;
    }

    @Override
    public final int handle() {
        return handle;
    }

    @Override
    public FileStatus status() {
        return handles().status(handle);
    }

    @Override
    public String name() {
        return handles().path(handle);
    }

    @Override
    public final HostPath hostPath() {
        return shared().has(Quirk.PLACES_ARE_PATHS)
                ? HostPath.of(handles().pathAsRecorded(handle))
                : HostPath.ofHandle(handle);
    }

    /** As much of a write at an offset, or at {@link #OWN_OFFSET}, as {@code RLIMIT_FSIZE} allows. */
    public final byte[] withinLimit(Caller call, long offset, byte[] data) {
        long limit = call.limit("RLIMIT_FSIZE");
        if (limit == Long.MAX_VALUE) {
            return data;
        }
        long room = limit - (has(OpenFlags.APPEND) ? size() : offset == OWN_OFFSET ? seek(0, Whence.CURRENT) : offset);
        if (room <= 0) {
            call.raise(Signal.SIGXFSZ);
            throw Errno.EFBIG.exception();
        }
        return room < data.length ? Arrays.copyOf(data, (int) room) : data;
    }

    @Override
    public byte[] readAt(long offset, int length) {
        CopiedFile mapped = shared().mappings().copyOf(id);
        if (mapped != null) {
            mapped.writeBack(offset, offset + length);
        }
        return handles().readAt(handle, offset, length);
    }

    @Override
    public int writeAt(long offset, byte[] data) {
        boolean appends = has(OpenFlags.APPEND);
        changing(appends ? OutsideHandles.AT_END : offset, offset + data.length);
        int count = handles().writeAt(handle, appends ? OutsideHandles.AT_END : offset, data);
        CopiedFile mapped = shared().mappings().copyOf(id);
        if (mapped != null) {
            mapped.written(appends ? size() - count : offset, data, count);
        }
        if (has(OpenFlags.DATA_SYNC) && shared().has(Quirk.NO_SYNC)) {
            handles().sync(handle, has(OpenFlags.SYNC) ? OutsideHandles.Flush.FILE : OutsideHandles.Flush.DATA);
        }
        return count;
    }

    public final long size() {
        return handles().size(handle);
    }

    public void truncate(long size) {
        changing(size, Long.MAX_VALUE);
        handles().truncate(handle, size);
        shared().mappings().resized(id, size);
    }

    /** The mode is that of {@code fallocate}. */
    public void allocate(int mode, long offset, long length) {
        changing(offset, offset + length);
        handles().allocate(handle, mode, offset, length);
    }

    public final void sync(boolean dataOnly) {
        CopiedFile mapped = shared().mappings().copyOf(id);
        if (mapped != null) {
            mapped.writeBack();
        }
        handles().sync(handle, dataOnly ? OutsideHandles.Flush.DATA : OutsideHandles.Flush.FILE);
    }

    @Override
    protected void close() {
        handles().close(handle);
    }

    /**
     * All of an ELF file that is open only for reading; otherwise null. A loader maps one file several times, and a
     * debugger of a recording wants even the parts that are not mapped.
     */
    final @Nullable Content image() {
        if (image == null
                && !OpenFlags.writes(flags())
                && ByteStrings.of(readAt(0, ELF_MAGIC.length())).equals(ELF_MAGIC)) {
            image = outside().mappings().content(handle, 0, size());
        }
        return image;
    }

    /** Tells the file's mappings of a range that is about to be changed. */
    final void changing(long start, long end) {
        outside().pages().changing(id, handle, start, end);
    }

    final OutsideHandles handles() {
        return outside().handles();
    }
}
