package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Threads;
import dev.tdb.engine.internal.stack.Callers;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The packets by which tdb's Python file unwinds frames, and goes back to their calls. */
final class FramePackets implements Family {
    private static final String UNKNOWN = "?";

    private final Client client;

    FramePackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {

        Tunnel tunnel = table.tunnel();
        tunnel.answer("caller", this::caller);
        tunnel.answer("epilogue", fields -> {
            GuestThread thread = thread(fields);
            long pc = fields.number();
            fields.end();
            return linkage(thread).isPastRules(thread.process().machine().memory(), pc) || isBareHandler(thread, pc)
                    ? "1"
                    : "0";
        });
        tunnel.answer("outermost", fields -> {
            GuestThread thread = thread(fields);
            return client.target()
                    .adapterOf(thread.process())
                    .callers(thread)
                    .isOutermost(place(thread, fields))
                    .map(is -> is ? "1" : "0")
                    .orElse(UNKNOWN);
        });
        tunnel.answer("over", fields -> {
            boolean byLines = fields.number(1) == 1;
            fields.end();
            client.adapter().passCallsBackwards(byLines);
            return PacketTable.OK;
        });
        tunnel.answer("into", fields -> {
            fields.end();
            client.adapter().enterCallsBackwards();
            return PacketTable.OK;
        });
        tunnel.answer("dwell", fields -> {
            while (!fields.atEnd()) {
                client.adapter().dwellBackwards(fields.number());
                fields.expect(";");
            }
            return PacketTable.OK;
        });
        tunnel.answer("thread", fields -> {
            GuestThread thread = thread(fields);
            client.target().adapterOf(thread.process()).threadSelected(thread.tid());
            return PacketTable.OK;
        });
        tunnel.answer("leave", this::leave);
        tunnel.answer("lost", fields -> {
            fields.end();
            return Integer.toHexString(client.adapter().takeLostSteps());
        });
        tunnel.answer("skip", this::skip);
        tunnel.answer("await", fields -> {
            GuestThread thread = thread(fields);
            client.target().adapterOf(thread.process()).awaitReturn(thread, place(thread, fields));
            return PacketTable.OK;
        });
    }

    /** Reads {@code THREAD,NEWEST,PC,SP} and gives {@code KIND;FRAME-ADDRESS;PC;SP} and the caller's registers. */
    private String caller(Fields fields) {
        GuestThread thread = thread(fields);
        boolean newest = fields.number(1) == 1;
        Frame.Place place = place(thread, fields.expect(","));
        Callers callers = client.target().adapterOf(thread.process()).callers(thread);
        Frame frame = newest || place.equals(callers.place()) ? callers.innermost() : callers.beyond(place);
        if (frame == null || frame.kind() == Frame.Kind.DEBUGGER) {
            return UNKNOWN;
        }
        StringBuilder reply = new StringBuilder(kindOf(frame)).append(';');
        reply.append(Long.toHexString(linkage(thread).frameAddress(frame.stackPointer())));
        reply.append(';').append(Long.toHexString(callers.placeOf(frame).pc()));
        reply.append(';').append(Long.toHexString(frame.stackPointer()));
        Registers registers = client.registers(thread);
        callers.registers(frame)
                .forEach((number, value) -> registers.append(
                        Hex.appendByte(reply.append(';'), number).append(':'), number, value));
        return reply.toString();
    }

    /** Reads {@code THREAD,PC,SP}, the place that the frame leads back to. */
    private String leave(Fields fields) {
        GuestThread thread = thread(fields);
        return client.target().adapterOf(thread.process()).leaveBackwards(thread, place(thread, fields))
                ? PacketTable.OK
                : PacketTable.ERROR;
    }

    /** Reads {@code START,END;} for each range. */
    private String skip(Fields fields) {
        NavigableMap<Long, Long> ranges = new TreeMap<>();
        while (!fields.atEnd()) {
            ranges.put(fields.number(), fields.expect(",").number());
            fields.expect(";");
        }
        client.adapter().skipBackwards(ranges);
        return PacketTable.OK;
    }

    /** From a handler that has no frame, gdb loses the bias of the stack pointer, and so the signal's context. */
    private static boolean isBareHandler(GuestThread thread, long pc) {
        Frame top = thread.cpu().calls().top();
        return pc == thread.cpu().pc()
                && top != null
                && top.kind() == Frame.Kind.HANDLER
                && linkage(thread).frameAddress(top.stackPointer()) != top.stackPointer()
                && linkage(thread)
                        .isInLeaf(thread.cpu(), thread.process().machine().memory());
    }

    /** A caller that has no frame of its own has the same frame address as its callee. */
    private static String kindOf(Frame frame) {
        Frame older = frame.older();
        if (frame.kind() == Frame.Kind.SIGNAL) {
            return "signal";
        }
        return older != null && older.stackPointer() == frame.stackPointer() ? "frameless" : "call";
    }

    private GuestThread thread(Fields fields) {
        GuestThread thread = client.require(Threads.only(fields.number(Integer.MAX_VALUE)));
        fields.expect(",");
        return thread;
    }

    private static Frame.Place place(GuestThread thread, Fields fields) {
        Frame.Place place = new Frame.Place(
                fields.number(),
                linkage(thread).unwoundStackPointer(fields.expect(",").number()));
        fields.end();
        return place;
    }

    private static Linkage linkage(GuestThread thread) {
        return thread.process().machine().isa().debugView().linkage();
    }
}
