package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import org.jspecify.annotations.Nullable;

/** Runs the host's standard tools for what the JDK cannot do. */
public final class Tools {
    private Tools() {}

    /** Runs a line of shell, and returns its output, or null if it fails. */
    static @Nullable String shell(String line) throws IOException {
        Process process = new ProcessBuilder("/bin/sh", "-c", "PATH=/usr/bin:/bin:$PATH; ".concat(line))
                .redirectInput(Redirect.INHERIT)
                .redirectError(Redirect.DISCARD)
                .start();
        try (InputStream out = process.getInputStream()) {
            String text = ByteStrings.of(out.readAllBytes());
            return process.waitFor() == 0 ? text.strip() : null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    /** One shell word, all in ASCII so that no locale can change it, that stands for exactly these bytes. */
    public static String word(String bytes) {
        StringBuilder word = new StringBuilder("'");
        int at = 0;
        while (at < bytes.length()) {
            char c = bytes.charAt(at);
            if (c < 0x80) {
                word.append(c == '\'' ? "'\\''" : String.valueOf(c));
                at++;
                continue;
            }
            word.append("'\"$(printf '");
            while (at < bytes.length() && bytes.charAt(at) >= 0x80) {
                word.append('\\').append(Integer.toOctalString(bytes.charAt(at++)));
            }
            word.append("')\"'");
        }
        return word.append('\'').toString();
    }

    /** The path by which another process reaches a descriptor of the JVM. */
    static String descriptor(int number) {
        return "/proc/" + ProcessHandle.current().pid() + "/fd/" + number;
    }
}
