package dev.tdb.cli.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Reads a recording of format 1 by its description alone, so that what it finds does not rest on tdb's reader. */
final class FormatOneFile {
    private static final int FILE_HEADER = 12;
    private static final int CHUNK_HEADER = 16;
    private static final int REPEAT = 2;
    private static final int END = 3;

    private final ByteBuffer items;

    private FormatOneFile(Path path) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(path));
        if (file.getInt(FILE_HEADER - Integer.BYTES) != 1) {
            throw new AssertionError(path + " is not of format 1");
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (int at = FILE_HEADER, length; at < file.limit(); at += CHUNK_HEADER + length) {
            length = file.getInt(at + Integer.BYTES);
            try (Inflater raw = new Inflater(true)) {
                new InflaterInputStream(new ByteArrayInputStream(file.array(), at + CHUNK_HEADER, length), raw)
                        .transferTo(all);
            }
        }
        items = ByteBuffer.wrap(all.toByteArray());
    }

    /** The numbers of the operations that its entries have. */
    static Set<Integer> operations(Path path) throws IOException {
        FormatOneFile file = new FormatOneFile(path);
        Set<Integer> operations = new TreeSet<>();
        file.skip("nllttnnnl");
        for (int kind = file.number(); kind != END; kind = file.number()) {
            operations.add(file.number());
            file.skip(kind == REPEAT ? "nnnn" : "nnnt");
        }
        return operations;
    }

    /** Passes over fields: n for a number, t for a text and l for a list. */
    private void skip(String fields) {
        for (int i = 0; i < fields.length(); i++) {
            int number = number();
            if (fields.charAt(i) == 't') {
                items.position(items.position() + number);
            } else if (fields.charAt(i) == 'l') {
                skip("t".repeat(number));
            }
        }
    }

    private int number() {
        long zigzag = 0;
        byte next = -1;
        for (int shift = 0; next < 0; shift += 7) {
            next = items.get();
            zigzag |= (next & 0x7fL) << shift;
        }
        return (int) (zigzag >>> 1 ^ -(zigzag & 1));
    }
}
