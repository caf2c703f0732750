package dev.tdb.rsp.internal.packets;

import dev.tdb.sdt.internal.system.Edit;
import java.util.ArrayList;
import java.util.List;

/** Reading and writing the registers of the selected thread. */
final class RegisterPackets implements Family {
    private final Client client;

    RegisterPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("g", this::readAll);
        table.answer("G", this::writeAll);
        table.answer("p", this::readOne);
        table.answer("P", this::writeOne);
    }

    private String readAll(Fields fields) {
        fields.end();
        Registers registers = client.registers(client.thread());
        StringBuilder reply = new StringBuilder(registers.count() * 2 * Long.BYTES);
        for (int number = 0; number < registers.count(); number++) {
            registers.append(reply, number);
        }
        return reply.toString();
    }

    private String readOne(Fields fields) {
        Registers registers = client.registers(client.thread());
        int number = fields.number(registers.count() - 1);
        fields.end();
        return registers.append(new StringBuilder(), number).toString();
    }

    /** Writes only those that differ: registers may overlap, and a stale copy must not undo a change. */
    private String writeAll(Fields fields) {
        Registers registers = client.registers(client.thread());
        byte[] bytes = fields.bytes();
        fields.end();
        List<Edit> edits = new ArrayList<>();
        int offset = 0;
        for (int number = 0; number < registers.count(); offset += registers.size(number++)) {
            if (offset + registers.size(number) > bytes.length) {
                throw new Refusal("too few registers");
            }
            long value = registers.decode(number, bytes, offset);
            if (value != registers.read(number)) {
                edits.add(new Edit.SetRegister(client.thread().tid(), number, value));
            }
        }
        if (offset != bytes.length) {
            throw new Refusal("too many registers");
        }
        return edits.stream().allMatch(client.adapter()::edit) ? PacketTable.OK : PacketTable.ERROR;
    }

    private String writeOne(Fields fields) {
        Registers registers = client.registers(client.thread());
        int number = fields.number(registers.count() - 1);
        byte[] bytes = fields.expect("=").bytes();
        fields.end();
        if (bytes.length != registers.size(number)) {
            throw new Refusal("the value is not the register's size");
        }
        Edit edit = new Edit.SetRegister(client.thread().tid(), number, registers.decode(number, bytes, 0));
        return client.adapter().edit(edit) ? PacketTable.OK : PacketTable.ERROR;
    }
}
