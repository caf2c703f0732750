package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.real.HostNames;
import dev.tdb.sdt.internal.system.FileView;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;

/** A process's files as a debugger sees them. A recording holds the programs and libraries, but no other file. */
final class DebuggerFiles implements FileView {
    @FunctionalInterface
    private interface Lookup<T> {
        T find() throws IOException;
    }

    private final ProcessFiles files;
    private final Journal journal;

    DebuggerFiles(ProcessFiles files) {
        this.files = files;
        this.journal = files.outside().journal();
    }

    @Override
    public SeekableByteChannel openForReading(String path) throws IOException {
        return look(path, () -> {
            Place place = resolve(path, PathResolver.Use.READ);
            if (place instanceof Place.Virtual virtual) {
                return new ContentChannel(Content.of(ByteStrings.bytes(virtual.text())));
            }
            if (files.resolver().status(place, true).type() != FileStatus.REGULAR) {
                throw new AccessDeniedException(path);
            }
            String onHost = absolute(place);
            Content recorded = journal.recordedFile(onHost);
            return recorded != null ? new ContentChannel(recorded) : FileChannel.open(HostNames.path(onHost));
        });
    }

    @Override
    public String readLink(String path) throws IOException {
        return look(path, () -> files.resolver().readLink(resolve(path, PathResolver.Use.READ_LINK)));
    }

    @Override
    public Path sourcePath(String path) throws IOException {
        return onHost(path, PathResolver.Use.READ);
    }

    @Override
    public Path hostPath(String path) throws IOException {
        return onHost(path, PathResolver.Use.CHANGE_LINK);
    }

    private Path onHost(String path, PathResolver.Use use) throws IOException {
        if (journal.isRecorded()) {
            throw new AccessDeniedException(path);
        }
        return look(path, () -> HostNames.path(absolute(resolve(path, use))));
    }

    /** In the past, the working folder's handle may be one that the host has closed since. */
    private Place resolve(String path, PathResolver.Use use) {
        return files.resolver().resolveByName(path, use);
    }

    private static String absolute(Place place) {
        HostPath path = PathResolver.hostPath(place);
        return place instanceof Place.Open open && path.isHandle() ? open.file().name() : path.whole();
    }

    private <T> T look(String path, Lookup<T> lookup) throws IOException {
        journal.setLooking(true);
        try {
            return lookup.find();
        } catch (ErrnoException e) {
            throw switch (e.errno()) {
                case ENOENT -> new NoSuchFileException(path);
                case EACCES, EPERM -> new AccessDeniedException(path);
                case ENOTDIR -> new NotDirectoryException(path);
                case EINVAL -> new NotLinkException(path);
                default -> new FileSystemException(path, null, e.errno().name());
            };
        } finally {
            journal.setLooking(false);
        }
    }

    private static final class ContentChannel implements SeekableByteChannel {
        private final Content content;
        private long position;
        private boolean open = true;

        ContentChannel(Content content) {
            this.content = content;
        }

        @Override
        public int read(ByteBuffer into) {
            if (position >= size()) {
                return -1;
            }
            byte[] bytes = new byte[into.remaining()];
            int count = content.read(position, bytes, 0, bytes.length);
            into.put(bytes, 0, count);
            position += count;
            return count;
        }

        @Override
        public int write(ByteBuffer from) {
            throw new NonWritableChannelException();
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public SeekableByteChannel position(long newPosition) {
            position = newPosition;
            return this;
        }

        @Override
        public long size() {
            return content.size();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return open;
        }

        @Override
        public void close() {
            open = false;
        }
    }
}
