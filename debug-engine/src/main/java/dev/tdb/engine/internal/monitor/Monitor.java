package dev.tdb.engine.internal.monitor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds and runs the command that a line names. */
public final class Monitor {
    private final Map<String, MonitorCommand> commands = new LinkedHashMap<>();

    public Monitor(List<MonitorCommand> offered) {
        commands.put("help", new MonitorCommand("help", "", "List these commands", arguments -> help()));
        offered.forEach(command -> commands.put(command.name(), command));
    }

    public String run(String line) throws MonitorException {
        String[] words = line.strip().split("\\s+", 2);
        MonitorCommand command = commands.get(words[0].isEmpty() ? "help" : words[0]);
        if (command == null) {
            throw new MonitorException("no monitor command is named '" + words[0] + "'; try 'monitor help'");
        }
        if (words.length > 1 && command.usage().isEmpty() && !command.name().equals("help")) {
            throw new MonitorException("'monitor " + command.name() + "' takes no arguments");
        }
        return command.action().run(words.length > 1 ? words[1] : "");
    }

    private String help() {
        int width = commands.values().stream()
                .mapToInt(command -> command.synopsis().length())
                .max()
                .orElseThrow();
        StringBuilder text = new StringBuilder();
        for (MonitorCommand command : commands.values()) {
            text.append(("monitor %-" + width + "s  %s\n").formatted(command.synopsis(), command.summary()));
        }
        return text.toString();
    }
}
