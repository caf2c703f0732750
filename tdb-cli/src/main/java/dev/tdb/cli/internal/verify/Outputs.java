package dev.tdb.cli.internal.verify;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Compares what two runs wrote, which may be large, binary, and without a line break. */
final class Outputs {
    private static final int CONTEXT = 60;

    private Outputs() {}

    static Optional<Difference> compare(Aspect aspect, Path expected, Path actual) throws IOException {
        long offset = Files.mismatch(expected, actual);
        if (offset < 0) {
            return Optional.empty();
        }
        long line = 1;
        long lineStart = 0;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(expected))) {
            for (long at = 0; at < offset; at++) {
                if (in.read() == '\n') {
                    line++;
                    lineStart = at + 1;
                }
            }
        }
        long from = Math.max(lineStart, offset - CONTEXT);
        return Optional.of(new Difference(aspect, "line " + line, excerpt(expected, from), excerpt(actual, from)));
    }

    private static List<String> excerpt(Path file, long from) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(from);
            String text = new String(in.readNBytes(3 * CONTEXT), StandardCharsets.ISO_8859_1);
            int end = text.indexOf('\n');
            return List.of(end >= 0 ? text.substring(0, end) : text + (in.read() < 0 ? "(end of output)" : ""));
        }
    }
}
