package dev.tdb.cli.internal.qemu;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Arguments.Setting;
import dev.tdb.cli.internal.args.Command;
import dev.tdb.cli.internal.args.CommandModel;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.args.QemuOption;
import dev.tdb.cli.internal.user.Failure;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The command line of {@code tdb-alpha} and its kin, read as qemu-user reads its own: each option is a word with one
 * dash or two, and its value is the next word, whatever that looks like. The other options of {@code run} work too.
 */
public final class QemuCommandLine {
    private static final String HELP = "help";

    private final String name;
    private final PrintStream out;

    /** The name is the command's, and help goes to {@code out}. */
    public QemuCommandLine(String name, PrintStream out) {
        this.name = name;
        this.out = out;
    }

    /** The run that the words ask for; null if they only asked for something to be printed. */
    public @Nullable Arguments parse(List<String> words) {
        List<Setting> settings = new ArrayList<>();
        int next = 0;
        while (next < words.size() && words.get(next).startsWith("-")) {
            String word = words.get(next++);
            if (word.equals("--")) {
                break;
            }
            if (answers(word.startsWith("--") ? word.substring(1) : word)) {
                return null;
            }
            Option option = option(word);
            if (option.takesValue() && next == words.size()) {
                throw new Failure(word + " needs a value; see '" + name + " -h'");
            }
            String value = option.takesValue() ? words.get(next++) : "";
            if (value.equals(HELP) && lists(option)) {
                return null;
            }
            QemuSettings.addAsQemuWould(settings, option, value);
        }
        if (next == words.size()) {
            throw new Failure("no program given; see '" + name + " -h'");
        }
        return new Arguments(Command.RUN, settings, words.subList(next, words.size()));
    }

    private Option option(String word) {
        QemuOption qemus = QemuOption.named(word);
        Option option = qemus == null ? Command.RUN.option(word) : qemus.meaning(word);
        if (option == null) {
            throw new Failure("unknown option '" + word + "'; see '" + name + " -h'");
        }
        return option;
    }

    private boolean answers(String word) {
        switch (word) {
            case "-h", "-help" -> printHelp();
            case "-version" -> out.println(name + " version " + CommandModel.version());
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean lists(Option option) {
        switch (option) {
            case CPU -> ProcessorModels.of(name).forEach(out::println);
            case LOG -> QemuSettings.LOG_ITEMS.forEach(out::println);
            default -> {
                return false;
            }
        }
        return true;
    }

    private void printHelp() {
        out.println("usage: " + name + " [options] program [arguments...]");
        out.println("Runs a program as 'tdb run' does, with qemu-user's options and variables.\n");
        List<String> refused = new ArrayList<>();
        for (QemuOption qemus : QemuOption.values()) {
            if (qemus.hasMeaning()) {
                Option option = qemus.meaning(qemus.word());
                out.printf("  %-20s %s%n", qemus.word() + " " + option.parameter(), qemus.variable());
                out.printf("      " + option.description() + "%n");
            } else {
                refused.add(qemus.word());
            }
        }
        out.println("  -h, -help, -version\n");
        out.println("-E and -U take lists with commas. The other options of 'tdb run --help' work too.");
        out.println("Refused, with their variables: " + String.join(" ", refused));
    }
}
