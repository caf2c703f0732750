package dev.tdb.cli.internal.process;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Sys;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The arguments and environment that the user gave tdb, as bytes. Java loses those that are not text, and the launcher
 * gives the JVM an environment of its own, with a numbered copy of each of the user's variables.
 */
public final class OwnProcess {
    private static final String COUNT = "tdb.variables";
    private static final String COPY = "TDB_VARIABLE_";

    private OwnProcess() {}

    /** The bytes of the arguments that {@code main} was given, which are the last of the JVM's own. */
    public static List<String> arguments(String[] decoded) {
        List<String> words = new ArrayList<>();
        boolean ascii = true;
        for (String word : decoded) {
            words.add(ByteStrings.fromText(word));
            ascii &= word.equals(words.get(words.size() - 1));
        }
        List<String> raw = ascii ? List.of() : strings("/proc/self/cmdline");
        return raw.size() > words.size() ? raw.subList(raw.size() - words.size(), raw.size()) : words;
    }

    /** Goes back to the user's working folder, if the launcher had to start the JVM in another. */
    public static void enterWorkingFolder() {
        Integer descriptor = Integer.getInteger("tdb.folder");
        if (descriptor != null) {
            long result = Sys.attempt(Call.FCHDIR, descriptor);
            Sys.close(descriptor);
            if (result != 0) {
                throw new Failure("cannot enter the working folder");
            }
        }
    }

    /** The name of the link that tdb was started through, if that is one that stands in for qemu-user. */
    public static Optional<String> emulator() {
        return Optional.ofNullable(System.getProperty("tdb.emulator"));
    }

    /** Each variable as {@code NAME=VALUE}, in order. */
    public static List<String> environment() {
        List<String> variables = strings("/proc/self/environ");
        Integer count = Integer.getInteger(COUNT);
        if (count == null) {
            return variables;
        }
        Map<String, String> values = new HashMap<>();
        for (String variable : variables) {
            if (variable.startsWith(COPY)) {
                int equals = variable.indexOf('=');
                values.put(
                        variable.substring(COPY.length(), Math.max(equals, COPY.length())),
                        variable.substring(equals + 1));
            }
        }
        List<String> originals = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            originals.add(values.getOrDefault(Integer.toString(i), ""));
        }
        return originals;
    }

    /**
     * The command that runs the given one with the user's environment in place of the JVM's. It names the launcher's
     * copies and holds no value, since any user can read a command line.
     */
    public static List<String> inUsersEnvironment(List<String> command) {
        if (Integer.getInteger(COUNT) == null) {
            return command;
        }
        StringBuilder copies = new StringBuilder("-i --");
        List<String> variables = environment();
        for (int i = 0; i < variables.size(); i++) {
            if (variables.get(i).indexOf('=') > 0) {
                copies.append(" ${").append(COPY).append(i).append('}');
            }
        }
        List<String> words = new ArrayList<>(List.of("/usr/bin/env", "-S", copies.toString()));
        if (command.getFirst().contains("=")) {
            // env would take this path for one more variable.
            words.addAll(List.of("/usr/bin/nice", "-n", "0", "--"));
        }
        words.addAll(command);
        return words;
    }

    /** The words that start another tdb as this one was started. */
    public static List<String> command() {
        String launcher = System.getProperty("tdb.launcher");
        List<String> words = new ArrayList<>();
        if (launcher != null) {
            words.add(launcher);
        } else {
            words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
            words.addAll(List.of("-jar", System.getProperty("java.class.path")));
        }
        words.replaceAll(ByteStrings::fromText);
        return words;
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
