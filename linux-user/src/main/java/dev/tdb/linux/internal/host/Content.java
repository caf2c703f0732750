package dev.tdb.linux.internal.host;

/** Bytes of a file that stay the same for as long as a mapping needs them. */
public interface Content {
    long size();

    /** Copies bytes and returns how many there were. */
    int read(long offset, byte[] into, int at, int length);
}
