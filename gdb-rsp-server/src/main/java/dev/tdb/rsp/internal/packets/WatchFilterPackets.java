package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.agent.AgentExpression;
import dev.tdb.engine.internal.agent.BadBytecodeException;
import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.stop.WatchKind;
import dev.tdb.engine.internal.stop.Watchpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The packets by which tdb's Python file has the conditions of watchpoints tested in the target. */
final class WatchFilterPackets implements Family {
    private final Client client;

    WatchFilterPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("Qtdb.watch", this::setFilters);
        table.answer("Qtdb.otherside", this::showOtherSide);
        table.answer("Qtdb.again", fields -> {
            fields.end();
            return client.adapter().repeatWatchStop() ? PacketTable.OK : PacketTable.ERROR;
        });
    }

    private String showOtherSide(Fields fields) {
        boolean on = fields.number(1) == 1;
        fields.end();
        if (!(client.lastHalt() instanceof Halt.AtWatchpoint halt)
                || !client.adapter().showOtherSide(on)) {
            throw new Refusal("the program is not stopped by a watchpoint");
        }
        return on ? "at:" + Long.toHexString(halt.range().start()) : PacketTable.OK;
    }

    /** Reads items {@code TYPE,ADDRESS,LENGTH[,BYTECODE]...}: the type is that of a Z packet, or 0 for a decoy. */
    private String setFilters(Fields fields) {
        Map<Watchpoint, List<AgentExpression>> conditions = new HashMap<>();
        Set<Watchpoint> decoys = new HashSet<>();
        while (!fields.atEnd()) {
            int type = fields.number(4);
            long start = fields.expect(",").number();
            Watchpoint range =
                    new Watchpoint(kind(type), start, fields.expect(",").number());
            if (type == 0) {
                decoys.add(range);
            } else {
                conditions.put(range, conditions(fields));
            }
            if (!fields.atEnd()) {
                fields.expect(";");
            }
        }
        client.session().stopPoints(client.process()).watchpoints().setFilters(conditions);
        client.adapter().setDecoys(client.process(), decoys);
        return PacketTable.OK;
    }

    private static WatchKind kind(int type) {
        return switch (type) {
            case 0, 2 -> WatchKind.WRITE;
            case 3 -> WatchKind.READ;
            case 4 -> WatchKind.ACCESS;
            default -> throw new Refusal("no watchpoint has type " + type);
        };
    }

    private static List<AgentExpression> conditions(Fields fields) {
        List<AgentExpression> conditions = new ArrayList<>();
        try {
            while (fields.skip(",")) {
                conditions.add(AgentExpression.condition(fields.bytes()));
            }
        } catch (BadBytecodeException e) {
            throw new Refusal("bad " + e.getMessage());
        }
        if (conditions.stream().anyMatch(AgentExpression::readsRegisters)) {
            throw new Refusal("a watchpoint's condition cannot read registers");
        }
        return conditions;
    }
}
