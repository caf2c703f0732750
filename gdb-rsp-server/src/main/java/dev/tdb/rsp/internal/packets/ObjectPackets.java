package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Threads;
import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The objects that gdb reads piecewise through {@code qXfer}. */
final class ObjectPackets implements Family {
    /** The size of {@code siginfo_t}, whose first member is the signal's number. */
    private static final int SIGNAL_INFO_BYTES = 128;

    /** Features by which a gdb gives its age away. */
    private static final String SINCE_GDB_16 = "error-message";

    private static final String SINCE_GDB_18 = "single-inf-arg";

    private final Client client;

    /** The halt at which gdb last wrote signal information, as it does to put it back after calling a function. */
    private @Nullable Halt signalInfoWrittenAt;

    ObjectPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        readable(table, "features", this::targetDescription);
        readable(table, "threads", annex -> utf8(Documents.threads(client)));
        readable(table, "libraries-svr4", annex -> utf8(Documents.libraries(client)));
        readable(table, "auxv", annex -> client.process().auxiliaryVector());
        readable(table, "exec-file", this::executable);
        readable(table, "siginfo", annex -> signalInfo());
        table.announce("qXfer:siginfo:write", this::writeSignalInfo);
    }

    private static void readable(PacketTable table, String object, Function<String, byte[]> contents) {
        table.announce("qXfer:" + object + ":read", fields -> {
            String annex = fields.until(':');
            long offset = fields.expect(":").number();
            int length = fields.expect(",").lengthUpTo(Link.PACKET_SIZE / 2 - 1);
            fields.end();
            byte[] bytes = contents.apply(annex);
            int from = Long.compareUnsigned(offset, bytes.length) < 0 ? (int) offset : bytes.length;
            int to = Math.min(bytes.length, from + length);
            return (to == bytes.length ? "l" : "m") + Hex.escaped(bytes, from, to);
        });
    }

    private byte[] targetDescription(String annex) {
        if (!annex.equals("target.xml")) {
            throw new Refusal("no such document");
        }
        DebugView view = client.process().machine().isa().debugView();
        Optional<String> bare = view.bareDescription();
        if (bare.isEmpty() || client.supports(SINCE_GDB_18)) {
            return utf8(view.targetDescription());
        }
        if (client.supports(SINCE_GDB_16)) {
            // Newer gdb aborts on the bare one, and 17 may greet as 16 does. With none, both go by the program's file.
            throw new Refusal("no description suits this gdb");
        }
        return utf8(bare.get());
    }

    private byte[] executable(String annex) {
        GuestThread thread = annex.isEmpty()
                ? client.thread()
                : client.require(new Threads(new Fields(annex, 0).number(Integer.MAX_VALUE), Threads.ANY));
        return thread.process().executable().getBytes(StandardCharsets.ISO_8859_1);
    }

    /** A breakpoint or Ctrl-C sends the guest no signal, yet gdb's user has been told of one and may ask about it. */
    @SuppressWarnings("ReferenceEquality") // Two halts may be alike.
    private byte[] signalInfo() {
        GuestThread thread = client.thread();
        Halt halt = client.lastHalt();
        if (thread.stopSignal() != 0 || halt == null || halt == signalInfoWrittenAt) {
            return thread.signalInfo();
        }
        Isa isa = thread.process().machine().isa();
        return ByteBuffer.allocate(SIGNAL_INFO_BYTES)
                .order(isa.byteOrder())
                .putInt(halt.tid() == thread.tid() ? StopReply.signal(halt) : 0)
                .array();
    }

    private String writeSignalInfo(Fields fields) {
        byte[] info = signalInfo().clone();
        int offset = fields.expect(":").number(info.length);
        byte[] bytes = fields.expect(":").binary();
        int count = Math.min(bytes.length, info.length - offset);
        System.arraycopy(bytes, 0, info, offset, count);
        boolean done =
                client.adapter().edit(new Edit.SetSignalInfo(client.thread().tid(), info));
        signalInfoWrittenAt = done ? client.lastHalt() : signalInfoWrittenAt;
        return done ? Integer.toHexString(count) : PacketTable.ERROR;
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
