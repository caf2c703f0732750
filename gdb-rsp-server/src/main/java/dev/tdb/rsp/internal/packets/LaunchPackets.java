package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.rsp.internal.target.Launcher;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Starting programs for {@code target extended-remote}, with their environment and working folder. */
final class LaunchPackets implements Family {
    /** More than a program can be started with. */
    private static final int ENVIRONMENT_BYTES = 4 << 20;

    /** What a variable costs beside its text. */
    private static final int VARIABLE_OVERHEAD = 64;

    private final Client client;
    private final Map<String, Optional<String>> environment = new LinkedHashMap<>();
    private int environmentBytes;
    private String directory = "";
    private List<String> command = List.of("");

    LaunchPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("vRun", this::run);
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
        command = List.copyOf(words);
        return launch().map(halt -> StopReply.of(halt, client)).orElse(PacketTable.ERROR);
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
        Optional<Halt> start = client.target().launch(new Launcher.Order(command, environment, directory));
        start.ifPresent(client::halted);
        return start;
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
