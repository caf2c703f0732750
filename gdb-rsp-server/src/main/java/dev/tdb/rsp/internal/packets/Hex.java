package dev.tdb.rsp.internal.packets;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** The protocol's ways of writing bytes. Text holds one char a byte. */
final class Hex {
    static final char ESCAPE = '}';
    static final int ESCAPE_MASK = 0x20;

    private Hex() {}

    static String of(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    static String of(String text) {
        return of(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    static StringBuilder appendByte(StringBuilder out, int value) {
        return out.append(Character.forDigit(value >> 4 & 0xf, 16)).append(Character.forDigit(value & 0xf, 16));
    }

    /** Bytes as they are, but for those that framing or run-length coding would take for its own. */
    static String escaped(byte[] bytes, int from, int to) {
        StringBuilder out = new StringBuilder(to - from + 16);
        for (int i = from; i < to; i++) {
            char c = (char) (bytes[i] & 0xff);
            if (c == '$' || c == '#' || c == '*' || c == ESCAPE) {
                out.append(ESCAPE).append((char) (c ^ ESCAPE_MASK));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }
}
