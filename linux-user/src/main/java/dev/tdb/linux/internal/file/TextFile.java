package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Whence;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open file of {@code /proc}. Its text is made anew by each read from the start. */
final class TextFile extends SizelessFile {
    private final Place.Virtual place;
    private final Generated source;
    private @Nullable String text;

    TextFile(SharedFiles shared, int flags, Place.Virtual place) {
        super(shared, flags);
        this.place = place;
        this.source = Objects.requireNonNull(place.generated());
    }

    static boolean isWritable(Place.Virtual place) {
        return place.generated() != null && (place.path().endsWith("/comm") || (place.rights() & 0200) != 0);
    }

    @Override
    public byte[] readAt(long offset, int length) {
        GuestMemory memory = source.memory();
        if (memory != null) {
            byte[] bytes = new byte[length];
            return Arrays.copyOf(bytes, reached(memory.peek(offset, bytes, 0, length), length));
        }
        if (text == null || offset == 0) {
            text = source.text();
        }
        int from = (int) Math.min(offset, text.length());
        return ByteStrings.bytes(text.substring(from, from + Math.min(text.length() - from, length)));
    }

    @Override
    public int write(Caller call, byte[] data) {
        if (source.memory() == null) {
            source.write(data);
            return data.length;
        }
        int count = writeAt(position(), data);
        seek(count, Whence.CURRENT);
        return count;
    }

    @Override
    public int writeAt(long offset, byte[] data) {
        GuestMemory memory = source.memory();
        return memory == null
                ? super.writeAt(offset, data)
                : reached(memory.poke(offset, data, 0, data.length), data.length);
    }

    @Override
    public FileStatus status() {
        return place.status(shared().system().identity());
    }

    @Override
    public String name() {
        return place.path();
    }

    private static int reached(int count, int wanted) {
        if (count == 0 && wanted > 0) {
            throw Errno.EIO.exception();
        }
        return count;
    }
}
