package dev.tdb.cli.internal.release;

import dev.tdb.cli.internal.args.CommandModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the manual page and the shell completion under the given {@code share} folder, from the command's model. */
public final class SharedFiles {
    private SharedFiles() {}

    public static void main(String[] args) throws IOException {
        Path share = Path.of(args[0]);
        CommandSpec model = CommandModel.spec();
        write(share.resolve("man/man1"), "tdb.1", ManualPage.of(model));
        write(share.resolve("bash-completion/completions"), "tdb", AutoComplete.bash("tdb", new CommandLine(model)));
    }

    private static void write(Path folder, String name, String text) throws IOException {
        Files.writeString(Files.createDirectories(folder).resolve(name), text);
    }
}
