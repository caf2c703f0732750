package dev.tdb.linux.internal.host;

import java.io.ByteArrayOutputStream;
import java.util.List;

/** Packs numbers and byte strings into the bytes of a request, a reply or a recording. {@link Unpacker} reads them. */
public final class Packer {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    /** Adds a zigzag LEB128 number. */
    public Packer number(long value) {
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7fL) != 0) {
            out.write((int) rest | 0x80);
            rest >>>= 7;
        }
        out.write((int) rest);
        return this;
    }

    public Packer bytes(byte[] bytes) {
        number(bytes.length);
        out.writeBytes(bytes);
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
        return out.size();
    }

    public byte[] toBytes() {
        return out.toByteArray();
    }
}
