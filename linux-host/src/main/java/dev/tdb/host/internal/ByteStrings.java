package dev.tdb.host.internal;

import java.nio.charset.StandardCharsets;

/** Converts byte strings, which hold one char for each byte and so carry any name in any locale. */
public final class ByteStrings {
    private ByteStrings() {}

    public static String of(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    public static String of(byte[] bytes, int length) {
        return new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
    }

    public static byte[] bytes(String byteString) {
        return byteString.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** The UTF-8 bytes of a text. */
    public static String fromText(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    /** The bytes read as UTF-8, for a message. */
    public static String toText(String byteString) {
        return new String(bytes(byteString), StandardCharsets.UTF_8);
    }

    /** The bytes as a C string literal, safe to print on one line. */
    public static String quote(String byteString) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < byteString.length(); i++) {
            char c = byteString.charAt(i);
            int escape = "\"\\\n\r\t".indexOf(c);
            if (escape >= 0) {
                quoted.append('\\').append("\"\\nrt".charAt(escape));
            } else if (c < ' ' || c > '~') {
                quoted.append('\\').append(c >> 6).append(c >> 3 & 7).append(c & 7);
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }
}
