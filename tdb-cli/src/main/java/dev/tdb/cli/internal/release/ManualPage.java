package dev.tdb.cli.internal.release;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The manual page, in roff. */
final class ManualPage {
    private static final String ENDING = """
            .SH ENVIRONMENT
            .TP
            .B TDB_JAVA_OPTS
            More JVM flags, such as \\-Xmx2g to bound the program's memory.
            .TP
            .B QEMU_LD_PREFIX, QEMU_SET_ENV, ...
            The defaults for qemu-user's options, which tdb\\-sparc64 \\-h lists.
            .SH QEMU-USER
            .BR tdb\\-sparc64 ", " tdb\\-sparc32plus " and " tdb\\-alpha
            are tdb run with qemu-user's command line.
            .SH FILES
            .TP
            .I ~/.cache/tdb
            Caches that speed up the start. Safe to delete.
            .SH EXIT STATUS
            The program's own, or 128 plus the signal that ended it.
            tdb's own are 125 (failure or bad usage), 126 (not runnable) and 127 (not found).
            .SH SEE ALSO
            .BR gdb (1)
            """;

    private final StringBuilder page = new StringBuilder();
    private final List<CommandSpec> commands;

    private ManualPage(CommandSpec root) {
        commands = root.subcommands().values().stream()
                .map(CommandLine::getCommandSpec)
                .toList();
    }

    static String of(CommandSpec root) {
        return new ManualPage(root).write(root);
    }

    private String write(CommandSpec root) {
        page.append(".TH TDB 1 \"\" \"").append(root.version()[0]).append("\"\n.SH NAME\n");
        text("tdb - " + String.join(" ", root.usageMessage().description()));
        page.append(".SH SYNOPSIS\n.nf\n");
        commands.forEach(command -> text(synopsis(command)));
        page.append(".fi\n.SH COMMANDS\n");
        commands.forEach(this::describe);
        page.append(".SH OPTIONS\n");
        Set<String> described = new HashSet<>();
        for (CommandSpec command : commands) {
            command.options().stream()
                    .filter(option -> described.add(option.longestName()))
                    .forEach(this::describe);
        }
        return page.append(ENDING).toString();
    }

    private static String synopsis(CommandSpec command) {
        return command.positionalParameters().stream()
                .map(operand -> operand.isMultiValue() ? "[" + operand.paramLabel() + "...]" : operand.paramLabel())
                .collect(Collectors.joining(" ", command.qualifiedName() + " [OPTION...] ", ""));
    }

    private void describe(CommandSpec command) {
        page.append(".SS ").append(command.name()).append('\n');
        text(command.usageMessage().description());
        page.append(".PP\n.nf\n");
        text(command.usageMessage().footer());
        page.append(".fi\n");
    }

    private void describe(OptionSpec option) {
        String parameter = option.arity().max() > 0 ? " \\fI" + escape(option.paramLabel()) + "\\fR" : "";
        page.append(".TP\n\\fB")
                .append(escape(String.join(", ", option.names())))
                .append("\\fR" + parameter + "\n");
        text(option.description());
        text(commands.stream()
                .filter(command -> command.optionsMap().containsKey(option.longestName()))
                .map(CommandSpec::name)
                .collect(Collectors.joining(", ", "(", ")")));
    }

    /** Each line starts with a character of no width, so that none is taken for a request. */
    private void text(String... lines) {
        for (String line : lines) {
            page.append("\\&").append(escape(line)).append('\n');
        }
    }

    private static String escape(String text) {
        return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    }
}
