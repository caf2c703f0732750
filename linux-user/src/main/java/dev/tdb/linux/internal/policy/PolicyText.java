package dev.tdb.linux.internal.policy;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import dev.tdb.host.internal.ByteStrings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Turns a policy file, however an editor saved it, into lines of words. Words are byte strings in UTF-8. */
final class PolicyText {
    /** Typographic quotes, which word processors put in place of plain ones. */
    private static final String OPENING = "\"'\u201c\u2018";

    private static final String CLOSING = "\"'\u201d\u2019";

    private PolicyText() {}

    /** Bytes that are no text become U+FFFD, which matters only outside a comment. */
    static String[] lines(byte[] file) throws PolicyException {
        try (IOContext context = new IOContext(
                StreamReadConstraints.defaults(),
                StreamWriteConstraints.defaults(),
                ErrorReportConfiguration.defaults(),
                new BufferRecycler(),
                ContentReference.unknown(),
                false)) {
            // Like JSON, a policy starts with a byte-order mark or with ASCII, and that tells which UTF it is in.
            JsonEncoding encoding = new ByteSourceJsonBootstrapper(context, file, 0, file.length).detectEncoding();
            return new String(file, encoding.getJavaName())
                    .replace("\r\n", "\n")
                    .split("[\n\r\u0085\u2028\u2029]", -1);
        } catch (IOException e) {
            throw new PolicyException("this is not text; save the file as UTF-8");
        }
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
}
