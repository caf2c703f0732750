package dev.tdb.linux.internal.loader;

import java.util.List;

/**
 * What {@code execve} was given, as byte strings.
 *
 * @param path the file's name
 * @param arguments all of argv
 * @param environment entries of the form {@code NAME=VALUE}
 */
public record Invocation(String path, List<String> arguments, List<String> environment) {
    /** The most bytes that arguments and environment may take, with their pointers. */
    public static final int MAX_BYTES = 2 << 20;

    /** The name that a process running it starts with. */
    public String commandName() {
        String name = path.substring(path.lastIndexOf('/') + 1);
        return name.substring(0, Math.min(name.length(), 15));
    }
}
