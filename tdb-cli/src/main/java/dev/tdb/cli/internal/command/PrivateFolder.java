package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.user.UserFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder that only this user can enter, for the sockets and files that tdb shares with gdb. */
public final class PrivateFolder implements AutoCloseable {
    /** A socket's path has 107 bytes at most, and gdb takes one with a colon for a host and a port. */
    private static final String SUITABLE = "/[\\w./+-]{0,50}";

    private final Path folder;

    public PrivateFolder(String prefix) {
        String usual = System.getProperty("java.io.tmpdir");
        Path parent = Path.of(usual.matches(SUITABLE) ? usual : "/tmp");
        try {
            folder = Files.createTempDirectory(parent, prefix);
        } catch (IOException e) {
            throw UserFiles.failure("cannot make a temporary folder", parent.toString(), e);
        }
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    /** The path of a file in it, as a word for a command. */
    public String name(String file) {
        return file(file).toString();
    }

    /** Deletes it with all that it holds. */
    @Override
    public void close() {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException ignored) {
            // It is closed already.
        }
    }
}
