package dev.tdb.cli.internal.user;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** tdb's own lines on stderr. Text holds one char a byte, so that a file name comes out as it came in. */
public final class Console {
    private final PrintStream err;

    public Console(PrintStream err) {
        this.err = err;
    }

    /** Prints {@code tdb: message} as one line. */
    public void say(String message) {
        line("tdb: " + message);
    }

    /** Prints one line. Control characters in it, which only a name can have brought, are shown as {@code ?}. */
    public void line(String text) {
        byte[] bytes = (text + "\n").getBytes(StandardCharsets.ISO_8859_1);
        for (int i = 0; i < bytes.length - 1; i++) {
            if ((bytes[i] >= 0 && bytes[i] < ' ') || bytes[i] == 0x7f) {
                bytes[i] = '?';
            }
        }
        err.write(bytes, 0, bytes.length);
        err.flush();
    }
}
