package dev.tdb.linux.internal.policy;

import dev.tdb.host.internal.ByteStrings;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Turns a policy file, however an editor saved it, into lines of words. Words are byte strings in UTF-8. */
final class PolicyText {
    /** Typographic quotes, which word processors put in place of plain ones. */
    private static final String OPENING = "\"'\u201c\u2018";

    private static final String CLOSING = "\"'\u201d\u2019";

    private PolicyText() {}

    static String[] lines(byte[] file) throws PolicyException {
        Charset charset = detect(file);
        ByteBuffer in = ByteBuffer.wrap(file);
        CharBuffer out = CharBuffer.allocate(file.length);
        boolean broken = charset.newDecoder().decode(in, out, true).isError();
        String[] lines = out.flip().toString().replace("\r\n", "\n").split("[\n\r\u0085\u2028\u2029]", -1);
        if (!broken) {
            return lines;
        }
        if (!charset.equals(StandardCharsets.UTF_8)) {
            throw new PolicyException(lines.length, "this is not valid " + charset);
        }
        // Some legacy code page. That matters only where such a character is outside a comment.
        return ByteStrings.of(file)
                .replaceAll("[\u0080-\u00ff]", "\ufffd")
                .replace("\r\n", "\n")
                .split("[\n\r]", -1);
    }

    /** The words before any comment. A backslash is kept with the character that it protects. */
    static List<String> words(String line, int number) throws PolicyException {
        List<String> words = new ArrayList<>();
        int at = 0;
        while (at < line.length() && line.charAt(at) != '#') {
            if (isBlank(line.charAt(at))) {
                at++;
                continue;
            }
            int quote = OPENING.indexOf(line.charAt(at));
            int start = quote < 0 ? at : at + 1;
            int end = start;
            while (end < line.length() && !ends(line.charAt(end), quote)) {
                end = Math.min(line.length(), end + (line.charAt(end) == '\\' ? 2 : 1));
            }
            if (quote >= 0 && end == line.length()) {
                throw new PolicyException(number, "a quote is not closed");
            }
            words.add(checked(line.substring(start, end), number));
            at = quote < 0 ? end : end + 1;
        }
        return words;
    }

    private static String checked(String word, int number) throws PolicyException {
        if (word.indexOf('\ufffd') >= 0) {
            throw new PolicyException(number, "this is not valid UTF-8; save the file as UTF-8");
        }
        if (word.isEmpty() || word.chars().anyMatch(Character::isISOControl)) {
            throw new PolicyException(number, word.isEmpty() ? "a word is empty" : "there is a control character");
        }
        return ByteStrings.fromText(word);
    }

    private static boolean ends(char c, int quote) {
        return quote >= 0 ? c == CLOSING.charAt(quote) : c == '#' || isBlank(c);
    }

    /** Takes in no-break spaces, byte-order marks, zero-width spaces and the end-of-file mark of DOS. */
    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b' || c == 0x1a;
    }

    /** By the byte-order mark; or, since a policy starts with ASCII, by where its zero bytes are. */
    private static Charset detect(byte[] file) {
        String start = ByteStrings.of(file, Math.min(file.length, 4));
        if (start.matches("(?s)(\u00ff\u00fe|[^\0]\0)\0\0")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("(?s)\0\0(\u00fe\u00ff|\0[^\0])")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("(?s)(\u00ff\u00fe|[^\0]\0).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return start.matches("(?s)(\u00fe\u00ff|\0[^\0]).*") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
