package dev.tdb.rsp.internal.packets;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** The protocol's ways of writing bytes. Text holds one char a byte. */
final class Hex {
    static final char ESCAPE = '}';
    static final int ESCAPE_MASK = 0x20;

    /** The longest run that one count can stand for: a character, and 97 repeats written as {@code *~}. */
    private static final int LONGEST_RUN = 98;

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

    /** Run-length codes the long runs in a reply. Over a pipe, gdb makes a system call for each byte that it takes. */
    static String compressed(String reply) {
        StringBuilder out = new StringBuilder(reply.length());
        int copied = 0;
        int runStart = 0;
        for (int i = 0; i < reply.length(); i++) {
            if (reply.charAt(i) != reply.charAt(runStart)) {
                runStart = i;
            } else if (i + 1 - runStart == LONGEST_RUN) {
                out.append(reply, copied, runStart + 1).append("*~");
                copied = i + 1;
                runStart = copied;
            }
        }
        return copied == 0 ? reply : out.append(reply, copied, reply.length()).toString();
    }
}
