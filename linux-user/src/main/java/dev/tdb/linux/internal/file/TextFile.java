package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.host.ByteStrings;
import dev.tdb.linux.internal.host.FileStatus;
/** A file of {@code /proc}, with what it held when it was opened. */
final class TextFile extends OpenFile {
    private final Place.Virtual place;
    private long position;

    TextFile(SharedFiles shared, int flags, Place.Virtual place) {
        super(shared, flags);
        this.place = place;
    }

    @Override
    public byte[] read(Call call, int length) {
        byte[] data = readAt(position, length);
        position += data.length;
        return data;
    }

    @Override
    public byte[] readAt(long offset, int length) {
        int from = (int) Math.min(offset, place.text().length());
        return ByteStrings.bytes(place.text().substring(from, Math.min(place.text().length(), from + length)));
    }

    @Override
    public long seek(long offset, int whence) {
        position = seekTarget(offset, whence, position, 0);
        return position;
    }

    @Override
    public boolean isStorage() {
        return true;
    }

    @Override
    public FileStatus status() {
        return place.status(shared().system().identity());
    }

    @Override
    public String name() {
        return place.path();
    }
}
