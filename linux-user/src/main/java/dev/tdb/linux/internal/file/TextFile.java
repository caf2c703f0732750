package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;

/** A file of {@code /proc}, with what it held when it was opened. */
final class TextFile extends SizelessFile {
    private static final int LONGEST_NAME = 15;

    private final Place.Virtual place;

    TextFile(SharedFiles shared, int flags, Place.Virtual place) {
        super(shared, flags);
        this.place = place;
    }

    /** Whether this is the one kind of file here that can be written. */
    static boolean isThreadName(Place.Virtual place) {
        return place.path().endsWith("/comm");
    }

    @Override
    public byte[] readAt(long offset, int length) {
        int from = (int) Math.min(offset, place.text().length());
        return ByteStrings.bytes(
                place.text().substring(from, Math.min(place.text().length(), from + length)));
    }

    /** Sets the name of the thread whose {@code comm} this is. */
    @Override
    public int write(Caller call, byte[] data) {
        String[] names = place.path().split("/", -1);
        ProcessView process = shared().system().processes().find(Integer.parseInt(names[2]));
        int tid = Integer.parseInt(names[names.length - 2]);
        if (process == null || !process.threads().contains(tid)) {
            throw Errno.ESRCH.exception();
        }
        process.setThreadName(
                tid, ByteStrings.of(data, Math.min(data.length, LONGEST_NAME)).split("\0", -1)[0]);
        return data.length;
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
