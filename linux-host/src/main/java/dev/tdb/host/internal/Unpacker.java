package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what a {@link Packer} wrote. The bytes may come from a damaged recording, so each length is checked. */
public final class Unpacker {
    private final byte[] data;
    private int at;

    public Unpacker(byte[] data) {
        this.data = data;
    }

    public static ReplayException damaged() {
        return new ReplayException("the recording is damaged");
    }

    public boolean hasMore() {
        return at < data.length;
    }

    public long number() {
        long packed = 0;
        for (int shift = 0; shift < Long.SIZE && hasMore(); shift += 7) {
            byte next = data[at++];
            packed |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return (packed >>> 1) ^ -(packed & 1);
            }
        }
        throw damaged();
    }

    public int integer() {
        return (int) number();
    }

    /** A number of things that follow, each of a byte or more. */
    public int count() {
        long count = number();
        if (count < 0 || count > data.length - at) {
            throw damaged();
        }
        return (int) count;
    }

    public byte[] bytes() {
        int length = count();
        at += length;
        return length == 0 ? Reply.NO_DATA : Arrays.copyOfRange(data, at - length, at);
    }

    public String text() {
        return ByteStrings.of(bytes());
    }

    public List<String> texts() {
        List<String> texts = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            texts.add(text());
        }
        return texts;
    }
}
