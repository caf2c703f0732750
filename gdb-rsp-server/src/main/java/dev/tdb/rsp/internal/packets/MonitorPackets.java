package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.monitor.Monitor;
import dev.tdb.engine.internal.monitor.MonitorCommand;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.monitor.TranslatorCommands;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.session.StopPoints;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** gdb's {@code monitor} command. One may run the guest, so it is served off the event loop and Ctrl-C reaches it. */
final class MonitorPackets implements Family {
    private final Client client;
    private volatile boolean exitWanted;

    MonitorPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.defer("qRcmd", this::serve);
    }

    /** The commands that need a process. */
    private static List<MonitorCommand> commandsFor(Session session, GuestThread thread) {
        StopPoints points = session.stopPoints(thread.process());
        return new TranslatorCommands(thread, points.engine()).commands(points.probes());
    }

    private void serve(Fields fields) {
        String line = new String(fields.bytes(), StandardCharsets.UTF_8);
        fields.end();
        GuestThread thread = client.threadIfAny();
        List<MonitorCommand> commands =
                new ArrayList<>(thread == null ? List.of() : commandsFor(client.session(), thread));
        if (thread != null) {
            commands.addAll(client.adapter().historyCommands());
        }
        commands.add(new MonitorCommand("exit", "", "Kill the programs and end tdb", arguments -> {
            exitWanted = true;
            return "";
        }));
        Monitor monitor = new Monitor(commands);
        if (thread == null) {
            conclude(run(monitor, line));
        } else {
            client.target().inBackground(thread.process(), () -> run(monitor, line), this::conclude);
        }
    }

    private String run(Monitor monitor, String line) {
        try {
            client.print(monitor.run(line).getBytes(StandardCharsets.UTF_8));
            return PacketTable.OK;
        } catch (MonitorException e) {
            client.print(("tdb: " + e.getMessage() + "\n").getBytes(StandardCharsets.UTF_8));
            return PacketTable.ERROR;
        }
    }

    private void conclude(String reply) {
        client.link().reply(reply);
        if (exitWanted) {
            client.endServer();
        }
    }
}
