package dev.tdb.rsp.internal.packets;

import dev.tdb.sdt.internal.system.FileView;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A file that gdb has open. Flags, modes and the status record are as the protocol defines them. */
final class RemoteFile implements Closeable {
    private static final int WRITE_ONLY = 0x1;
    private static final int READ_WRITE = 0x2;
    private static final int APPEND = 0x8;
    private static final int CREATE = 0x200;
    private static final int TRUNCATE = 0x400;
    private static final int EXCLUSIVE = 0x800;

    private static final int READABLE_FILE = 0100444;
    private static final int STATUS_BYTES = 64;
    private static final int BLOCK_BYTES = 512;

    private static final int FIRST_READ_AHEAD = 4096;

    private final SeekableByteChannel channel;
    private final Map<String, Object> attributes;

    private long endOfLastRead;
    private int lastRead;

    private RemoteFile(SeekableByteChannel channel, Map<String, Object> attributes) {
        this.channel = channel;
        this.attributes = attributes;
    }

    static RemoteFile open(FileView view, String path, int flags, int mode) throws IOException {
        Map<String, Object> attributes = attributes(view, path);
        // Opening a pipe or a device may block, and with it the whole server.
        if (Boolean.TRUE.equals(attributes.get("isOther"))) {
            throw FileError.EINVAL.exception();
        }
        SeekableByteChannel channel =
                flags == 0 ? view.openForReading(path) : openOnHost(view.hostPath(path), flags, mode);
        return new RemoteFile(channel, attributes);
    }

    byte[] read(long offset, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        try {
            channel.position(offset).read(buffer);
        } catch (NonReadableChannelException e) {
            throw FileError.EBADF.exception();
        }
        lastRead = buffer.position();
        endOfLastRead = offset + lastRead;
        return Arrays.copyOf(buffer.array(), lastRead);
    }

    /** How much is worth sending at an offset: little after a seek, and more as long as reading goes straight on. */
    int readAhead(long offset) {
        return Math.max(FIRST_READ_AHEAD, offset == endOfLastRead ? 2 * lastRead : 0);
    }

    int write(long offset, byte[] bytes) throws IOException {
        try {
            return channel.position(offset).write(ByteBuffer.wrap(bytes));
        } catch (NonWritableChannelException e) {
            throw FileError.EBADF.exception();
        }
    }

    /** The protocol's {@code struct stat}. gdb tells files apart by their device, inode, size and time. */
    byte[] status() throws IOException {
        ByteBuffer status = ByteBuffer.allocate(STATUS_BYTES);
        status.putInt(number("dev", 0)).putInt(number("ino", 0)).putInt(number("mode", READABLE_FILE));
        status.putInt(number("nlink", 1))
                .putInt(number("uid", 0))
                .putInt(number("gid", 0))
                .putInt(number("rdev", 0));
        status.putLong(channel.size()).putLong(BLOCK_BYTES).putLong((channel.size() + BLOCK_BYTES - 1) / BLOCK_BYTES);
        status.putInt(seconds("lastAccessTime"))
                .putInt(seconds("lastModifiedTime"))
                .putInt(seconds("ctime"));
        return status.array();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private int number(String name, int otherwise) {
        return attributes.get(name) instanceof Number number ? number.intValue() : otherwise;
    }

    private int seconds(String name) {
        return attributes.get(name) instanceof FileTime time ? (int) time.to(TimeUnit.SECONDS) : 0;
    }

    /** Empty for a file that the host does not have: one yet to be made, or one of the guest's {@code /proc}. */
    private static Map<String, Object> attributes(FileView view, String path) {
        try {
            return Files.readAttributes(view.sourcePath(path), "unix:*");
        } catch (IOException e) {
            return Map.of();
        }
    }

    private static SeekableByteChannel openOnHost(Path path, int flags, int mode) throws IOException {
        Set<StandardOpenOption> options = EnumSet.noneOf(StandardOpenOption.class);
        options.add((flags & (WRITE_ONLY | READ_WRITE)) != 0 ? StandardOpenOption.WRITE : StandardOpenOption.READ);
        if ((flags & READ_WRITE) != 0) {
            options.add(StandardOpenOption.READ);
        }
        if ((flags & CREATE) != 0) {
            options.add((flags & EXCLUSIVE) != 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
        }
        if ((flags & TRUNCATE) != 0) {
            options.add(StandardOpenOption.TRUNCATE_EXISTING);
        }
        if ((flags & APPEND) != 0) {
            options.add(StandardOpenOption.APPEND);
        }
        Set<PosixFilePermission> permissions = EnumSet.noneOf(PosixFilePermission.class);
        int bit = 0400;
        for (PosixFilePermission permission : PosixFilePermission.values()) {
            if ((mode & bit) != 0) {
                permissions.add(permission);
            }
            bit >>= 1;
        }
        try {
            return Files.newByteChannel(path, options, PosixFilePermissions.asFileAttribute(permissions));
        } catch (IllegalArgumentException e) {
            throw FileError.EINVAL.exception();
        }
    }
}
