package dev.tdb.rsp.internal.packets;

import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.sdt.internal.system.RunRequest.Report;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;

/** What gdb and the server agree on when they meet. */
final class HandshakePackets implements Family {
    private final Client client;

    HandshakePackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.feature("PacketSize=" + Integer.toHexString(Link.PACKET_SIZE));
        table.answer("qSupported", fields -> {
            learnFeatures(fields);
            return table.features();
        });
        table.announce("QStartNoAckMode", fields -> {
            client.link().stopAcknowledging();
            return PacketTable.OK;
        });
        table.answer("!", fields -> {
            client.extend();
            return PacketTable.OK;
        });
        table.answer("qSymbol", fields -> PacketTable.OK);
    }

    private void learnFeatures(Fields fields) {
        Set<String> features = new HashSet<>();
        do {
            String feature = fields.until(';');
            if (feature.endsWith("+")) {
                features.add(feature.substring(0, feature.length() - 1));
            }
        } while (fields.skip(";"));
        client.setFeatures(features);

        Set<Report> reports = EnumSet.noneOf(Report.class);
        if (client.supports("multiprocess") && client.supports("fork-events")) {
            reports.add(Report.FORK);
        }
        if (client.supports("multiprocess") && client.supports("vfork-events")) {
            reports.add(Report.VFORK);
        }
        if (client.supports("exec-events")) {
            reports.add(Report.EXEC);
        }
        // The adapter passes a diversion off as a breakpoint.
        if (client.supports("swbreak")) {
            reports.add(Report.DIVERSION);
        }
        client.setInterests(client.interests().withReports(reports));
    }
}
