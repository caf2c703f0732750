package dev.tdb.cli.internal;

import dev.tdb.host.internal.ByteStrings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** tdb's arguments and environment as bytes. Java decodes both by the locale, and loses what that cannot hold. */
final class OwnProcess {
    private OwnProcess() {}

    /** The bytes of the arguments that {@code main} was given, which are the last of the JVM's own. */
    static List<String> arguments(String[] decoded) {
        List<String> words = new ArrayList<>();
        boolean ascii = true;
        for (String word : decoded) {
            words.add(ByteStrings.fromText(word));
            ascii &= word.equals(words.get(words.size() - 1));
        }
        List<String> raw = ascii ? List.of() : strings("/proc/self/cmdline");
        return raw.size() > words.size() ? raw.subList(raw.size() - words.size(), raw.size()) : words;
    }

    /** Each variable as {@code NAME=VALUE}, in order. */
    static List<String> environment() {
        List<String> variables = strings("/proc/self/environ");
        if (variables.isEmpty()) {
            for (Map.Entry<String, String> variable : System.getenv().entrySet()) {
                variables.add(ByteStrings.fromText(variable.getKey() + "=" + variable.getValue()));
            }
        }
        return variables;
    }

    /** The zero-terminated strings in a file; none if it cannot be read. */
    private static List<String> strings(String file) {
        List<String> strings = new ArrayList<>();
        try (InputStream in = new FileInputStream(file)) {
            String text = ByteStrings.of(in.readAllBytes());
            for (int start = 0, end; (end = text.indexOf('\0', start)) >= 0; start = end + 1) {
                strings.add(text.substring(start, end));
            }
        } catch (IOException e) {
            strings.clear();
        }
        return strings;
    }
}
