package dev.tdb.host.internal;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a page of a mapped file held from a moment on. Two versions are equal only if they are one. */
public final class PageVersion {
    private static final byte[] ZEROS = new byte[GuestMemory.PAGE_SIZE];

    private final FileId file;
    private final long offset;
    private final long moment;
    private final int size;
    private byte @Nullable [] bytes;

    public PageVersion(FileId file, long offset, long moment, byte[] bytes) {
        this.file = file;
        this.offset = offset;
        this.moment = moment;
        this.size = Arrays.equals(bytes, ZEROS) ? 0 : bytes.length;
        this.bytes = compact(bytes);
    }

    /** The same bytes. All pages of zeros share one array. */
    static byte[] compact(byte[] page) {
        return Arrays.equals(page, ZEROS) ? ZEROS : page;
    }

    public FileId file() {
        return file;
    }

    public long offset() {
        return offset;
    }

    public long moment() {
        return moment;
    }

    /** As much of the page as the file had, which nobody may change. */
    public byte[] bytes() {
        return Objects.requireNonNull(bytes);
    }

    /** The memory that its bytes took. */
    int size() {
        return size;
    }

    /** Lets go of the bytes, which a recording has and no history needs. */
    void forget() {
        bytes = null;
    }

    boolean isForgotten() {
        return bytes == null;
    }
}
