package dev.tdb.cli.internal.verify;

import dev.tdb.cli.internal.command.PythonFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Cuts what gdb prints under a {@link GdbScript} into stops, as it comes. */
final class Transcript {
    private final BufferedReader in;
    private final OutputStream copy;
    private final List<String> greeting = new ArrayList<>();

    /** How the line ends that tells a bare gdb of the Python file. It is about tdb, and not about the program. */
    private final String advice = "source " + PythonFile.path();

    private boolean attached;
    private boolean ended;
    private int number;

    /** What is read is also written to {@code copy}. */
    Transcript(InputStream in, OutputStream copy) {
        this.copy = copy;
        this.in = new BufferedReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1));
    }

    /** The next stop, or null after the last. */
    @Nullable
    Stop next() throws IOException {
        if (ended) {
            return null;
        }
        long began = System.nanoTime();
        Map<Aspect, List<String>> shown = new EnumMap<>(Aspect.class);
        List<String> section = number == 0 ? greeting : begin(shown, Aspect.ORDER);
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            copy.write((line + "\n").getBytes(StandardCharsets.ISO_8859_1));
            Aspect aspect = markedBy(line);
            if (aspect == Aspect.ORDER) {
                return new Stop(number++, began, shown);
            } else if (aspect != null) {
                began = attached ? began : System.nanoTime();
                attached = true;
                section = begin(shown, aspect);
            } else if (!line.isEmpty() && !line.endsWith(advice)) {
                section.add(line);
            }
        }
        ended = true;
        return attached ? new Stop(number++, began, shown) : null;
    }

    boolean isAttached() {
        return attached;
    }

    /** What gdb said before the script began. */
    List<String> greeting() {
        return greeting;
    }

    private static List<String> begin(Map<Aspect, List<String>> shown, Aspect aspect) {
        return shown.computeIfAbsent(aspect, unused -> new ArrayList<>());
    }

    private static @Nullable Aspect markedBy(String line) {
        if (line.startsWith(GdbScript.MARKER)) {
            for (Aspect aspect : Aspect.values()) {
                if (line.equals(GdbScript.MARKER + aspect)) {
                    return aspect;
                }
            }
        }
        return null;
    }
}
