package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.List;

/** Packs numbers and byte strings into the bytes of a request, a reply or a recording. {@link Unpacker} reads them. */
public final class Packer {
    private static final int LONGEST_NUMBER = 10;

    /** Not a {@code ByteArrayOutputStream}, which takes a lock for each byte: every {@code stat} packs some fifty. */
    private byte[] out = new byte[128];

    private int size;

    /** Adds a zigzag LEB128 number. */
    public Packer number(long value) {
        reserve(LONGEST_NUMBER);
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7fL) != 0) {
            out[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        out[size++] = (byte) rest;
        return this;
    }

    public Packer bytes(byte[] bytes) {
        number(bytes.length);
        reserve(bytes.length);
        System.arraycopy(bytes, 0, out, size, bytes.length);
        size += bytes.length;
        return this;
    }

    public Packer text(String text) {
        return bytes(ByteStrings.bytes(text));
    }

    public Packer texts(List<String> texts) {
        number(texts.size());
        for (String text : texts) {
            text(text);
        }
        return this;
    }

    public int size() {
        return size;
    }

    /** The array that holds the first {@link #size} bytes, until more are added. */
    public byte[] array() {
        return out;
    }

    /** Starts again, in the same array. */
    public void clear() {
        size = 0;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(out, size);
    }

    private void reserve(int more) {
        if (more > out.length - size) {
            out = Arrays.copyOf(out, Math.max(size + more, 2 * out.length));
        }
    }
}
