package dev.tdb.cli.internal.observe;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file that an option names, to be written after the run. A bad name is refused before it. */
public final class OutputFile {
    /** Writes the content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final String name;
    private final Path path;

    /** The name is bytes. What the file holds stays until {@link #write}. */
    public OutputFile(String name) {
        this.name = name;
        this.path = UserFiles.path(name);
        try {
            boolean isNew = Files.notExists(path);
            // Opening a pipe or a device just to try it would have effects of its own.
            if (isNew || Files.isRegularFile(path) || Files.isDirectory(path)) {
                Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                        .close();
            }
            if (isNew && !Files.isSymbolicLink(path)) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public void write(Content content) {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
            content.writeTo(out);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Failure failure(IOException cause) {
        String reason = cause instanceof FileSystemException detailed ? detailed.getReason() : cause.getMessage();
        if (cause instanceof NoSuchFileException) {
            reason = "no such folder";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        }
        return new Failure("cannot write " + name + ": " + reason, cause);
    }
}
