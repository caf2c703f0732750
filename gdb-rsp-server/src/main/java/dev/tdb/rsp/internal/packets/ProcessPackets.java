package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.session.Threads;
import dev.tdb.rsp.internal.habits.Adapter;
import dev.tdb.sdt.internal.system.GuestProcess;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/** Attaching to, letting go of and killing processes. */
final class ProcessPackets implements Family {
    private static final int SIGINT = 2;
    private static final int SIGTRAP = 5;

    private final Client client;

    /** The signals that a process still takes if it is let go while halted for one. */
    private IntPredicate deliveredOnDetach = signal -> signal != SIGINT && signal != SIGTRAP;

    ProcessPackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("qAttached", fields -> client.wasFoundRunning(named(fields).pid()) ? "1" : "0");
        table.defer("vAttach", this::attach);
        table.defer("qtdb.ended", fields -> {
            fields.end();
            client.target()
                    .whenQuiet(() -> client.link()
                            .reply("P" + Integer.toHexString(client.target().endedProcess())));
        });
        table.answer("D", this::detach);
        table.answer("vKill", this::kill);
        table.defer("k", fields -> killAll());
        table.announce("QProgramSignals", fields -> {
            BitSet signals = ResumePackets.numbers(fields, ResumePackets.LAST_SIGNAL);
            deliveredOnDetach = signals::get;
            return PacketTable.OK;
        });
        for (String feature : List.of("multiprocess", "fork-events", "vfork-events", "exec-events")) {
            table.feature(feature + "+");
        }
    }

    /** The process whose id comes next. Without multiprocess ids gdb makes one up, and means the selected process. */
    private GuestProcess named(Fields fields) {
        int pid = fields.atEnd() ? Threads.ANY : fields.number(Integer.MAX_VALUE);
        fields.end();
        return pid == Threads.ANY || !client.supports("multiprocess")
                ? client.process()
                : client.require(new Threads(pid, Threads.ANY)).process();
    }

    private void attach(Fields fields) {
        int pid = fields.number(Integer.MAX_VALUE);
        fields.end();
        client.target().whenQuiet(() -> client.link().reply(attachQuietly(pid)));
    }

    private String attachQuietly(int pid) {
        if (pid != 0 && pid == client.target().endedProcess()) {
            Halt halt = client.target().revive();
            client.halted(halt);
            return StopReply.of(halt, client);
        }
        for (Adapter adapter : client.target().idleAdapters()) {
            Session session = adapter.session();
            GuestProcess process = session.system().process(pid);
            if (process != null && !session.isAttached(pid)) {
                return StopReply.of(client.attach(adapter, process, true), client);
            }
        }
        return PacketTable.ERROR;
    }

    private String detach(Fields fields) {
        fields.skip(";");
        GuestProcess process = named(fields);
        client.target().adapterOf(process).detach(process, deliveredOnDetach);
        client.target().releaseUnheld();
        return PacketTable.OK;
    }

    private String kill(Fields fields) {
        GuestProcess process = named(fields);
        client.target().adapterOf(process).session().kill(process);
        client.target().releaseUnheld();
        return PacketTable.OK;
    }

    /** {@code k} has no reply. */
    private void killAll() {
        client.target().whenQuiet(() -> {
            client.target().killPrograms(false);
            if (!client.isExtended()) {
                client.link().hangUp();
            }
            client.link().finish();
        });
    }
}
