package dev.tdb.linux.internal.call;

import dev.tdb.linux.internal.quirk.Quirk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringTokenizer;

/** The resource {@code calls.table}, which describes every system call. A row is parsed only when it is asked for. */
public final class CallTable {
    /** The text that follows the names in each call's row. */
    private static final Map<String, String> ROWS = read();

    private CallTable() {}

    /** The calls that have a row. */
    public static Set<String> names() {
        return ROWS.keySet();
    }

    /** A call without a row is not served. It is described as its plain form is, or else as taking three pointers. */
    public static CallRow row(String name) {
        String own = ROWS.get(name);
        StringTokenizer words =
                new StringTokenizer(own != null ? own : ROWS.getOrDefault(CallRow.plain(name), "NONE ptr ptr ptr"));
        Handler handler = Handler.valueOf(words.nextToken());
        List<Parameter> parameters = new ArrayList<>();
        List<String> aliases = new ArrayList<>();
        boolean givesAddress = false;
        Quirk absent = null;
        Quirk pathless = null;
        while (words.hasMoreTokens()) {
            String word = words.nextToken();
            if (word.startsWith("=")) {
                aliases.add(word.substring(1));
            } else if (word.equals("->ptr")) {
                givesAddress = true;
            } else if (word.startsWith("absent:")) {
                absent = quirk(word);
            } else if (word.startsWith("pathless:")) {
                pathless = quirk(word);
            } else {
                parameters.add(Parameter.valueOf(word.replace(':', '_').toUpperCase(Locale.ROOT)));
            }
        }
        // Interned, so that a family's switch compares by identity.
        return new CallRow(
                name.intern(),
                own != null ? handler : Handler.NONE,
                parameters,
                aliases,
                givesAddress,
                absent,
                pathless);
    }

    private static Quirk quirk(String note) {
        return Quirk.valueOf(note.substring(note.indexOf(':') + 1));
    }

    private static Map<String, String> read() {
        Map<String, String> rows = new HashMap<>();
        try (InputStream in = Objects.requireNonNull(CallTable.class.getResourceAsStream("calls.table"))) {
            for (String line : new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).split("\n", -1)) {
                int end = line.isEmpty() || line.charAt(0) == '#' ? 0 : line.indexOf(' ');
                for (String name :
                        end == 0 ? new String[0] : line.substring(0, end).split(",", -1)) {
                    if (rows.put(name, line.substring(end)) != null) {
                        throw new IllegalStateException("calls.table has two rows for " + name);
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Map.copyOf(rows);
    }
}
