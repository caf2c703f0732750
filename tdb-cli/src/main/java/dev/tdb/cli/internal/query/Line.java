package dev.tdb.cli.internal.query;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Lines made of ready pieces and numbers. A writer with more layers spends a million rows waiting for the JVM. */
final class Line {
    private static final int LONGEST_NUMBER = 20;
    private static final int WRITTEN_AT_ONCE = 1 << 16;

    private final OutputStream out;
    private byte[] bytes = new byte[2 * WRITTEN_AT_ONCE];
    private int size;

    Line(OutputStream out) {
        this.out = out;
    }

    static byte[] piece(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    Line add(byte[] piece) {
        if (piece.length + LONGEST_NUMBER > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, 2 * (size + piece.length));
        }
        System.arraycopy(piece, 0, bytes, size, piece.length);
        size += piece.length;
        return this;
    }

    Line add(byte[] piece, long number) {
        add(piece);
        size = NumberOutput.outputLong(number, bytes, size);
        return this;
    }

    void end(byte[] last) throws IOException {
        add(last);
        if (size >= WRITTEN_AT_ONCE) {
            flush();
        }
    }

    void flush() throws IOException {
        out.write(bytes, 0, size);
        out.flush();
        size = 0;
    }
}
