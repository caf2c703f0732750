package dev.tdb.rsp.internal.packets;

import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Supplier;

/** Reading, writing, searching and summing the memory of the selected process. */
final class MemoryPackets implements Family {
    /** A byte takes up to two in a reply. */
    private static final int READ_LIMIT = Link.PACKET_SIZE / 2;

    private static final int SCAN_CHUNK = 256 << 10;
    private static final int CRC_POLYNOMIAL = 0x04c11db7;

    private final Client client;

    /** Set once the client has gone, so that a scan of a vast mapping does not keep the next one waiting. */
    private volatile boolean abandoned;

    MemoryPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("m", fields -> Hex.compressed(Hex.of(read(fields, table.tunnel()))));
        table.answer("x", fields -> {
            byte[] bytes = read(fields, table.tunnel());
            return "b" + Hex.compressed(Hex.escaped(bytes, 0, bytes.length));
        });
        table.feature("binary-upload+");
        table.answer("M", fields -> write(fields, false));
        table.answer("X", fields -> write(fields, true));
        table.defer("qSearch:memory", fields -> search(fields, table.tunnel()));
        table.defer("qCRC", this::checksum);
    }

    @Override
    public void close() {
        abandoned = true;
    }

    private byte[] read(Fields fields, Tunnel tunnel) {
        long address = fields.number();
        byte[] bytes = new byte[fields.expect(",").lengthUpTo(READ_LIMIT)];
        fields.end();
        byte[] tunnelled = tunnel.read(address, bytes.length);
        if (tunnelled != null) {
            return tunnelled;
        }
        int count = client.adapter().readMemory(client.thread(), address, bytes);
        if (count == 0 && bytes.length > 0) {
            throw new Refusal("nothing is mapped there");
        }
        return count == bytes.length ? bytes : Arrays.copyOf(bytes, count);
    }

    private String write(Fields fields, boolean binary) {
        long address = fields.number();
        long length = fields.expect(",").number();
        fields.expect(":");
        byte[] bytes = binary ? fields.binary() : fields.bytes();
        fields.end();
        if (bytes.length != length) {
            throw new Refusal("the data is not the length given");
        }
        boolean done = length == 0
                || client.adapter().edit(new Edit.WriteMemory(client.thread().tid(), address, bytes));
        return done ? PacketTable.OK : PacketTable.ERROR;
    }

    private void search(Fields fields, Tunnel tunnel) {
        long address = fields.number();
        long length = fields.expect(";").number();
        String pattern = new String(fields.expect(";").binary(), StandardCharsets.ISO_8859_1);
        String tunnelled = tunnel.search(address, pattern);
        if (tunnelled != null) {
            client.link().reply(tunnelled);
            return;
        }
        GuestThread thread = client.thread();
        scan(() -> search(thread, address, length, pattern));
    }

    private String search(GuestThread thread, long start, long length, String pattern) {
        for (long done = 0; Long.compareUnsigned(done, length) < 0 && !abandoned; done += SCAN_CHUNK) {
            byte[] chunk = new byte[atMost(length - done, SCAN_CHUNK + pattern.length())];
            int count = thread.readMemory(start + done, chunk);
            int index = new String(chunk, 0, count, StandardCharsets.ISO_8859_1).indexOf(pattern);
            if (index >= 0) {
                return "1," + Long.toHexString(start + done + index);
            }
            if (count < chunk.length) {
                return PacketTable.ERROR;
            }
        }
        return "0";
    }

    private void checksum(Fields fields) {
        long address = fields.number();
        long length = fields.expect(",").number();
        fields.end();
        GuestThread thread = client.thread();
        scan(() -> checksum(thread, address, length));
    }

    /** CRC-32 as gdb has it: most significant bit first and not inverted at the end, unlike the JDK's. */
    private String checksum(GuestThread thread, long start, long length) {
        int crc = -1;
        for (long done = 0; Long.compareUnsigned(done, length) < 0; done += SCAN_CHUNK) {
            byte[] chunk = new byte[atMost(length - done, SCAN_CHUNK)];
            if (abandoned || thread.readMemory(start + done, chunk) < chunk.length) {
                return PacketTable.ERROR;
            }
            for (byte b : chunk) {
                crc ^= b << 24;
                for (int bit = 0; bit < Byte.SIZE; bit++) {
                    crc = crc << 1 ^ (crc >> 31 & CRC_POLYNOMIAL);
                }
            }
        }
        return "C" + Integer.toHexString(crc);
    }

    private void scan(Supplier<String> work) {
        client.target().inBackground(client.process(), work, client.link()::reply);
    }

    private static int atMost(long unsigned, int limit) {
        return Long.compareUnsigned(unsigned, limit) < 0 ? (int) unsigned : limit;
    }
}
