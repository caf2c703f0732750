package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.rsp.internal.target.Launcher;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Starting programs for {@code target extended-remote}, with their arguments, environment and working folder.
 *
 * <p>Only the line that the user typed tells a redirection from quoted text. gdb 18 sends that line. An older one sends
 * words without their quotes, which are taken as they are; the Python file then sends the line, before anything runs.
 */
final class LaunchPackets implements Family {
    /** More than a program can be started with. */
    private static final int ENVIRONMENT_BYTES = 4 << 20;

    /** What a variable costs beside its text. */
    private static final int VARIABLE_OVERHEAD = 64;

    private static final String WHOLE_LINE = "single-inf-arg";

    private final Client client;
    private final Map<String, Optional<String>> environment = new LinkedHashMap<>();
    private int environmentBytes;
    private String directory = "";
    private List<String> command = List.of("");
    private Optional<String> line = Optional.empty();
    private boolean withShell = true;

    /** The first halt of the program that was started last, if it was given words and its line may yet come. */
    private @Nullable Halt awaitingLine;

    LaunchPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("vRun", this::run);
        table.feature(WHOLE_LINE + "+");
        table.answer("Qtdb.arguments", this::amend);
        table.announce("QStartupWithShell", fields -> {
            boolean on = fields.number(1) == 1;
            fields.end();
            withShell = on;
            return PacketTable.OK;
        });
        table.defer("R", fields -> restart());
        table.announce("QEnvironmentHexEncoded", this::setVariable);
        table.announce("QEnvironmentUnset", fields -> change(onlyText(fields), Optional.empty()));
        table.announce("QEnvironmentReset", fields -> {
            environment.clear();
            environmentBytes = 0;
            return PacketTable.OK;
        });
        table.announce("QSetWorkingDir", fields -> {
            directory = onlyText(fields);
            return PacketTable.OK;
        });
        // Addresses are never random.
        table.announce("QDisableRandomization", fields -> PacketTable.OK);
    }

    private String run(Fields fields) {
        List<String> words = new ArrayList<>();
        do {
            words.add(text(fields));
        } while (fields.skip(";"));
        fields.end();
        boolean whole = client.supports(WHOLE_LINE) && words.size() == 2;
        line = whole && withShell ? Optional.of(words.removeLast()) : Optional.empty();
        if (whole && !withShell) {
            Pattern.compile("\\S+").matcher(words.removeLast()).results().forEach(word -> words.add(word.group()));
        }
        command = List.copyOf(words);
        Optional<Halt> start = launch();
        awaitingLine = withShell && words.size() > 1 ? start.orElse(null) : null;
        client.pythonFile().noteUnread(awaitingLine == null ? List.of() : command.subList(1, command.size()));
        // Given no words, gdb blames the name of the program.
        String error = client.supports("error-message") ? "E.tdb has printed the reason" : PacketTable.ERROR;
        return start.map(halt -> StopReply.of(halt, client)).orElse(error);
    }

    /** The Python file cannot tell a start from an attach or a fork, so a line that is not awaited is dropped. */
    @SuppressWarnings("ReferenceEquality") // A later halt may look the same.
    private String amend(Fields fields) {
        String typed = onlyText(fields);
        Halt start = awaitingLine;
        awaitingLine = null;
        GuestThread thread =
                start != null && start == client.lastHalt() ? client.target().thread(start.tid()) : null;
        if (thread != null) {
            line = Optional.of(typed);
            client.target().relaunch(thread.process(), order()).ifPresent(client::halted);
        }
        return PacketTable.OK;
    }

    /** {@code R} has no reply. */
    private void restart() {
        client.target().whenQuiet(() -> {
            if (client.isExtended()) {
                client.target().killPrograms(false);
                launch();
            }
            client.link().finish();
        });
    }

    private Optional<Halt> launch() {
        Optional<Halt> start = client.target().launch(order());
        start.ifPresent(client::halted);
        return start;
    }

    private Launcher.Order order() {
        return new Launcher.Order(command, line, environment, directory);
    }

    private String setVariable(Fields fields) {
        String setting = onlyText(fields);
        int equals = setting.indexOf('=');
        if (equals < 1) {
            throw new Refusal("expected NAME=VALUE");
        }
        return change(setting.substring(0, equals), Optional.of(setting.substring(equals + 1)));
    }

    private String change(String name, Optional<String> value) {
        int cost = name.length() + value.orElse("").length() + VARIABLE_OVERHEAD;
        if (environmentBytes + cost > ENVIRONMENT_BYTES) {
            throw new Refusal("the environment is too large");
        }
        environmentBytes += cost;
        environment.put(name, value);
        return PacketTable.OK;
    }

    private static String onlyText(Fields fields) {
        String text = text(fields);
        fields.end();
        return text;
    }

    private static String text(Fields fields) {
        String text = fields.text();
        if (text.indexOf('\0') >= 0) {
            throw new Refusal("a C string cannot hold a zero byte");
        }
        return text;
    }
}
