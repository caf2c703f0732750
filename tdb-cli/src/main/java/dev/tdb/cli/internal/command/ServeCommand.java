package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.user.Console;
import java.util.List;

/** {@code tdb serve}: a server with no program of its own, for {@code target extended-remote}. */
public final class ServeCommand {
    private final Arguments arguments;
    private final Console console;

    public ServeCommand(Arguments arguments, Console console) {
        this.arguments = arguments;
        this.console = console;
    }

    public int execute() {
        String address = arguments.operands().get(0);
        try (OutputFiles outputs = new OutputFiles(arguments, console);
                GuestLauncher launcher = new GuestLauncher(arguments, outputs, Endpoint.stdioBeside(address), console);
                Endpoint endpoint = Endpoint.open(address);
                Serving serving = new Serving(endpoint.announce(console), launcher, List.of(), console)) {
            serving.endOnAnyTermination();
            serving.server().startEmpty();
            return serving.await(() -> 0);
        }
    }
}
