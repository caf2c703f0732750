package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;

/** {@code tdb replay}: as {@code run} or {@code debug}, with a recording in place of the program and the machine. */
public final class ReplayCommand {
    private final Arguments arguments;
    private final Console console;

    public ReplayCommand(Arguments arguments, Console console) {
        this.arguments = arguments;
        this.console = console;
    }

    public int execute() {
        boolean debugs = arguments.has(Option.DEBUG);
        for (Arguments.Setting setting : arguments.settings()) {
            if (setting.option().group() == (debugs ? Option.Group.STUB : Option.Group.CLIENT)) {
                throw new Failure(
                        setting.option().title() + (debugs ? " cannot be used with --debug" : " needs --debug"));
            }
        }
        return debugs ? new DebugCommand(arguments, console).execute() : new RunCommand(arguments, console).execute();
    }
}
