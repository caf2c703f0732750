package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Whence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A regular file, or a device such as {@code /dev/null} that never blocks. */
final class HostFile extends Handle {
    /** What the history is charged for keeping a file open, so that its budget bounds those to some thousands. */
    private static final int OPEN_FILE_COST = 256 << 10;

    private static final int WINDOW = 1 << 30;

    private final int flags;
    private final int inheritedAs;
    private final boolean regular;
    private final HostLocks locks = new HostLocks();
    private FileId id;
    private Path path;
    private FileChannel reader;
    private FileChannel writer;
    private @Nullable FileChannel appender;

    HostFile(Path path, FileStatus status, int flags, FileChannel reader, FileChannel writer, int inheritedAs) {
        this.path = path;
        this.id = status.id();
        this.regular = status.type() == FileStatus.REGULAR;
        this.flags = flags;
        this.reader = reader;
        this.writer = writer;
        this.inheritedAs = inheritedAs;
    }

    /** Whether reading and writing such a file never has to wait. */
    static boolean suits(FileStatus status) {
        int memoryDevices = 1;
        return status.type() == FileStatus.REGULAR
                || status.type() == FileStatus.BLOCK_DEVICE
                || (status.type() == FileStatus.CHARACTER_DEVICE && status.specialDevice() >> 8 == memoryDevices);
    }

    static Set<OpenOption> access(int flags) {
        Set<OpenOption> options = new HashSet<>();
        if (OpenFlags.reads(flags)) {
            options.add(StandardOpenOption.READ);
        }
        if (OpenFlags.writes(flags)) {
            options.add(StandardOpenOption.WRITE);
        }
        return options;
    }

    @Override
    int inheritedAs() {
        return inheritedAs;
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        return switch (request.op()) {
            case READ_AT, CONTENT -> Reply.of(read(reader, request.number(1), request.integer(2)));
            case WRITE_AT -> Reply.of(writeAt(request.number(1), request.data(), undos));
            case READ -> Reply.of(readNext(request.integer(1), undos));
            case WRITE -> {
                if (regular) {
                    Irreversible.OUTPUT.addTo(undos);
                }
                yield Reply.of(writer.write(ByteBuffer.wrap(request.data())));
            }
            case SEEK -> Reply.of(seek(request.number(1), request.integer(2), undos));
            case SIZE -> Reply.of(reader.size());
            case STATUS_OF -> Reply.of(status().pack(new Packer()).toBytes());
            case PATH_OF -> Reply.of(ByteStrings.bytes(HostNames.bytes(request.flag(1) ? shownPath() : reach())));
            case TRUNCATE -> truncate(request.number(1), undos);
            case SYNC -> {
                writer.force(!request.flag(1));
                yield Reply.DONE;
            }
            case LOCK -> locks.change(reader, writer, request);
            case READY -> Reply.of(Readiness.IN | Readiness.OUT);
            case AVAILABLE -> Reply.of(Math.max(0, Math.min(Integer.MAX_VALUE, reader.size() - reader.position())));
            default -> throw Errno.ENOTTY.exception();
        };
    }

    @Override
    void close() throws IOException {
        if (appender != null) {
            appender.close();
            appender = null;
        }
        if (inheritedAs < 0) {
            reader.close();
            writer.close();
        }
    }

    /** A file with a name is opened again by it, since all later renames are undone first. Others must stay open. */
    @Override
    Undo closeForNow() throws IOException {
        if (inheritedAs < 0 && status().links() > 0) {
            Path name = shownPath();
            close();
            return remaining -> reopen(name);
        }
        return new Undo() {
            private boolean wanted;

            @Override
            public void apply(List<String> remaining) {
                wanted = true;
            }

            @Override
            public long bytes() {
                return OPEN_FILE_COST;
            }

            @Override
            public void discard() {
                if (!wanted) {
                    Handles.closeQuietly(HostFile.this);
                }
            }
        };
    }

    void replace(FileId removed, Path copy) throws IOException {
        if (id.equals(removed) && inheritedAs < 0) {
            close();
            reopen(copy);
        }
    }

    /** Maps a part of the file, so that only what the guest touches is read. */
    Content view(long offset, long length) throws IOException {
        long size = Math.min(length, reader.size() - offset);
        List<ByteBuffer> windows = new ArrayList<>();
        for (long at = 0; at < size; at += WINDOW) {
            windows.add(reader.map(FileChannel.MapMode.READ_ONLY, offset + at, Math.min(WINDOW, size - at)));
        }
        return Content.ofPieces(windows);
    }

    static byte[] read(FileChannel channel, long offset, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        channel.read(buffer, offset);
        return filled(buffer);
    }

    /** What has been put into a buffer from {@link ByteBuffer#allocate}. */
    @SuppressWarnings("ByteBufferBackingArray")
    static byte[] filled(ByteBuffer buffer) {
        return buffer.hasRemaining() ? Arrays.copyOf(buffer.array(), buffer.position()) : buffer.array();
    }

    private void reopen(Path name) throws IOException {
        path = name;
        id = HostNames.status(name, true).id();
        reader = FileChannel.open(name, access(flags));
        writer = reader;
    }

    private byte[] readNext(int length, Undo.@Nullable Log undos) throws IOException {
        rememberOffset(undos);
        ByteBuffer buffer = ByteBuffer.allocate(length);
        reader.read(buffer);
        return filled(buffer);
    }

    private long seek(long offset, int whence, Undo.@Nullable Log undos) throws IOException {
        if (!regular) {
            return 0;
        }
        long target =
                offset + (whence == Whence.START ? 0 : whence == Whence.CURRENT ? reader.position() : reader.size());
        if (target < 0) {
            throw Errno.EINVAL.exception();
        }
        rememberOffset(undos);
        reader.position(target);
        return target;
    }

    private void rememberOffset(Undo.@Nullable Log undos) throws IOException {
        if (undos != null && regular && OpenFlags.reads(flags)) {
            long before = reader.position();
            undos.add(remaining -> reader.position(before));
        }
    }

    private int writeAt(long offset, byte[] data, Undo.@Nullable Log undos) throws IOException {
        boolean appends = offset == OutsideHandles.AT_END;
        if (undos != null && regular) {
            long size = writer.size();
            remember(appends ? size : offset, data.length, size, undos);
        }
        ByteBuffer buffer = ByteBuffer.wrap(data);
        return appends ? append(buffer) : writer.write(buffer, offset);
    }

    /** Only a channel opened for it appends atomically, and the JDK lets such a channel do nothing else. */
    private int append(ByteBuffer buffer) throws IOException {
        if (appender == null) {
            try {
                appender = FileChannel.open(reach(), StandardOpenOption.APPEND);
            } catch (AccessDeniedException e) {
                return writer.write(buffer, writer.size());
            }
        }
        return appender.write(buffer);
    }

    private Reply truncate(long size, Undo.@Nullable Log undos) throws IOException {
        long before = writer.size();
        if (undos != null) {
            remember(size, before - size, before, undos);
        }
        resize(size);
        return Reply.DONE;
    }

    private void resize(long size) throws IOException {
        if (size > writer.size()) {
            writer.write(ByteBuffer.allocate(1), size - 1);
        } else {
            writer.truncate(size);
        }
    }

    /** Saves a range that is about to change, with the file's size. */
    private void remember(long offset, long length, long size, Undo.Log undos) throws IOException {
        long overwritten = Math.max(0, Math.min(length, size - offset));
        byte[] old = overwritten > SavedFile.LIMIT ? null : readEvenIfWriteOnly(offset, (int) overwritten);
        if (old == null) {
            undos.add(SavedFile.unsaved(path));
            return;
        }
        undos.add(new Undo() {
            @Override
            public void apply(List<String> remaining) throws IOException {
                resize(size);
                writer.write(ByteBuffer.wrap(old), offset);
            }

            @Override
            public long bytes() {
                return old.length;
            }
        });
    }

    private byte @Nullable [] readEvenIfWriteOnly(long offset, int length) throws IOException {
        if (length == 0 || OpenFlags.reads(flags)) {
            return length == 0 ? new byte[0] : read(reader, offset, length);
        }
        try (FileChannel channel = FileChannel.open(reach())) {
            return read(channel, offset, length);
        } catch (AccessDeniedException e) {
            return null;
        }
    }

    /** The JDK has no {@code fstat}, so this goes by name for as long as the name leads to this file. */
    private FileStatus status() throws IOException {
        FileStatus status = HostNames.find(path, true);
        if (status != null && status.id().equals(id)) {
            return status;
        }
        path = HostNames.reach(id);
        return HostNames.status(path, true);
    }

    private Path reach() throws IOException {
        status();
        return path;
    }

    private Path shownPath() throws IOException {
        return reach().startsWith("/proc/self/fd") ? Files.readSymbolicLink(path) : path.toRealPath();
    }
}
