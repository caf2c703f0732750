package dev.tdb.host.internal;

/** What a page of a mapped file held from a moment on. Two versions are equal only if they are one. */
public final class PageVersion {
    private final FileId file;
    private final long offset;
    private final long moment;
    private final byte[] bytes;

    public PageVersion(FileId file, long offset, long moment, byte[] bytes) {
        this.file = file;
        this.offset = offset;
        this.moment = moment;
        this.bytes = bytes;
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
        return bytes;
    }
}
