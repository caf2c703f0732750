package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Threads;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.stream.Collectors;

/** Listing and selecting threads, and finding their own variables. */
final class ThreadPackets implements Family {
    private final Client client;

    ThreadPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("Hg", this::select);
        table.answer("T", fields -> {
            GuestThread thread = client.require(fields.threads());
            client.target().adapterOf(thread.process()).threadAskedFor(thread.tid());
            return PacketTable.OK;
        });
        table.answer("qC", fields -> "QC" + client.id(client.thread()));
        table.answer("qfThreadInfo", fields -> list());
        table.answer("qsThreadInfo", fields -> "l");
        table.answer("qThreadExtraInfo", fields -> {
            GuestThread thread = client.require(fields.threads());
            return Hex.of((thread.name() + " " + state(thread)).strip());
        });
        table.answer("qGetTLSAddr", this::threadLocalAddress);
    }

    /** What {@code info threads} shows beside a thread's name. */
    static String state(GuestThread thread) {
        return thread.waitingIn().isEmpty() ? "" : "in " + thread.waitingIn();
    }

    private String select(Fields fields) {
        Threads threads = fields.threads();
        fields.end();
        if (!threads.equals(Threads.ALL)) {
            client.require(threads);
        }
        client.select(threads);
        return PacketTable.OK;
    }

    private String list() {
        String ids = client.listThreads().stream().map(client::id).collect(Collectors.joining(","));
        return ids.isEmpty() ? "l" : "m" + ids;
    }

    private String threadLocalAddress(Fields fields) {
        GuestThread thread = client.require(fields.threads());
        long offset = fields.expect(",").number();
        long linkMap = fields.expect(",").number();
        long address = thread.process().threadLocalAddress(thread.tid(), linkMap, offset);
        if (address == 0) {
            throw new Refusal("the thread has no such storage yet");
        }
        // In lower case a leading "e" cannot be taken for an error.
        return Long.toHexString(address);
    }
}
