package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.zip.CRC32C;

/** Bytes that nobody changes, as a key that is quick to hash even in a cold JVM. */
public final class Fingerprint {
    private final byte[] bytes;
    private final int hash;

    public Fingerprint(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length);
        this.bytes = bytes;
        this.hash = (int) crc.getValue();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Fingerprint that && hash == that.hash && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
