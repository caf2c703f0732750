package dev.tdb.analysis.internal.symbols;

import java.nio.charset.StandardCharsets;

/** Makes the guest's names fit to show. */
public final class Names {
    private static final int BRIEF = 60;

    private Names() {}

    /** A byte string as text, read as UTF-8, with {@code ?} for whatever could steer a terminal or break a line. */
    public static String printable(String byteString) {
        String text = new String(byteString.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            safe.append(
                    switch (Character.getType(c)) {
                        case Character.CONTROL,
                                Character.FORMAT,
                                Character.LINE_SEPARATOR,
                                Character.PARAGRAPH_SEPARATOR -> '?';
                        default -> c;
                    });
        }
        return safe.toString();
    }

    /** The same as a byte string again, for tdb's console. */
    public static String safe(String byteString) {
        return bytes(printable(byteString));
    }

    /** The byte string of a text. */
    public static String bytes(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** A long name of C++ with {@code <...>} for the arguments of its templates; any other as it is. */
    static String brief(String function) {
        if (function.length() <= BRIEF) {
            return function;
        }
        StringBuilder text = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < function.length(); i++) {
            char c = function.charAt(i);
            depth -= c == '>' ? 1 : 0;
            if (depth < 0) {
                return function;
            } else if (depth == 0) {
                text.append(c).append(c == '<' ? "..." : "");
            }
            depth += c == '<' ? 1 : 0;
        }
        // An operator such as << opens nothing.
        return depth == 0 ? text.toString() : function;
    }

    /** A path without its folder. */
    public static String lastPart(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
