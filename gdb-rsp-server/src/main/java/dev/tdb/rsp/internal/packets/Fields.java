package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Threads;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Reads what follows a packet's name, left to right. Anything malformed is a {@link Refusal}. */
final class Fields {
    private final String payload;
    private int position;

    Fields(String payload, int start) {
        this.payload = payload;
        this.position = start;
    }

    boolean atEnd() {
        return position == payload.length();
    }

    /** Insists that nothing is left. */
    void end() {
        if (!atEnd()) {
            throw malformed("the end");
        }
    }

    /** Passes the text if it comes next. */
    boolean skip(String text) {
        boolean found = payload.startsWith(text, position);
        position += found ? text.length() : 0;
        return found;
    }

    Fields expect(String text) {
        if (!skip(text)) {
            throw malformed("'" + text + "'");
        }
        return this;
    }

    char character() {
        if (atEnd()) {
            throw malformed("a letter");
        }
        return payload.charAt(position++);
    }

    /** A hexadecimal number of up to 64 bits. */
    long number() {
        int start = position;
        long value = 0;
        while (atDigit()) {
            if (value >>> 60 != 0) {
                throw malformed("a number of 64 bits");
            }
            value = value << 4 | HexFormat.fromHexDigit(payload.charAt(position++));
        }
        if (position == start) {
            throw malformed("a number");
        }
        return value;
    }

    /** A number from 0 to {@code limit}. */
    int number(int limit) {
        long value = number();
        if (Long.compareUnsigned(value, limit) > 0) {
            throw malformed("a number up to " + limit);
        }
        return (int) value;
    }

    /** A length, cut to {@code limit}: a reply may always hold less than was asked for. */
    int lengthUpTo(int limit) {
        long value = number();
        return Long.compareUnsigned(value, limit) > 0 ? limit : (int) value;
    }

    /** A thread id: {@code TID}, {@code pPID} or {@code pPID.TID}, where 0 and -1 stand for any. */
    Threads threads() {
        if (!skip("p")) {
            return Threads.only(id());
        }
        int pid = id();
        return new Threads(pid, skip(".") ? id() : Threads.ANY);
    }

    /** Pairs of hexadecimal digits, as many as there are. */
    byte[] bytes() {
        int start = position;
        while (atDigit()) {
            position++;
        }
        if ((position - start) % 2 != 0) {
            throw malformed("an even number of digits");
        }
        return HexFormat.of().parseHex(payload.substring(start, position));
    }

    /** Hexadecimal bytes as text, one char a byte. */
    String text() {
        return new String(bytes(), StandardCharsets.ISO_8859_1);
    }

    /** The plain text up to a delimiter or the end. */
    String until(char delimiter) {
        int end = payload.indexOf(delimiter, position);
        String text = payload.substring(position, end < 0 ? payload.length() : end);
        position += text.length();
        return text;
    }

    /** The rest, as escaped binary data. */
    byte[] binary() {
        ByteArrayOutputStream data = new ByteArrayOutputStream(payload.length() - position);
        while (!atEnd()) {
            char c = character();
            data.write(c == Hex.ESCAPE ? character() ^ Hex.ESCAPE_MASK : c);
        }
        return data.toByteArray();
    }

    private int id() {
        return skip("-1") ? Threads.ANY : number(Integer.MAX_VALUE);
    }

    private boolean atDigit() {
        return !atEnd() && HexFormat.isHexDigit(payload.charAt(position));
    }

    private Refusal malformed(String expected) {
        return new Refusal("expected " + expected + " at offset " + position);
    }
}
