package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.Resume.Action;
import dev.tdb.engine.internal.session.Threads;
import dev.tdb.rsp.internal.habits.Adapter;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Running and stepping, forwards and backwards, and what is to end a run. */
final class ResumePackets implements Family {
    /** gdb's numbers for signals fit in a byte. */
    static final int LAST_SIGNAL = 0xff;

    private static final int LAST_CALL = 0xffff;

    private final Client client;

    /** The threads that {@code Hc} has chosen for the packets that name none. */
    private Threads chosen = Threads.ALL;

    /** Whether the next resume is to stop where it stands: gdb learns of a move in time only from a stop. */
    private boolean staying;

    ResumePackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("?", fields -> lastStop());
        table.answer("vCont?", fields -> "vCont;c;C;s;S;r");
        table.defer("vCont", this::resumeEach);
        table.answer("Hc", this::choose);
        table.defer("c", fields -> resumeChosen(fields, false, 0));
        table.defer("C", fields -> resumeChosen(fields, false, fields.number(LAST_SIGNAL)));
        table.defer("s", fields -> resumeChosen(fields, true, 0));
        table.defer("S", fields -> resumeChosen(fields, true, fields.number(LAST_SIGNAL)));
        table.defer("bc", fields -> rewind(false));
        table.defer("bs", fields -> rewind(true));
        table.answer("vCtrlC", fields -> {
            client.target().interrupt();
            return PacketTable.OK;
        });
        table.answer("Qtdb.stay", fields -> {
            boolean on = fields.number(1) == 1;
            fields.end();
            staying = on;
            return PacketTable.OK;
        });
        table.announce("QPassSignals", this::passSignals);
        table.announce("QCatchSyscalls", this::catchCalls);
        for (String feature : List.of("vContSupported", "no-resumed", "ReverseContinue", "ReverseStep")) {
            table.feature(feature + "+");
        }
    }

    /** A list of numbers with semicolons between, and perhaps after. */
    static BitSet numbers(Fields fields, int limit) {
        BitSet numbers = new BitSet();
        while (!fields.atEnd()) {
            numbers.set(fields.number(limit));
            fields.skip(";");
        }
        return numbers;
    }

    private String lastStop() {
        Halt halt = client.lastHalt();
        if (halt == null) {
            return StopReply.NO_PROCESS;
        }
        client.halted(halt);
        return StopReply.of(halt, client);
    }

    private String choose(Fields fields) {
        Threads threads = fields.threads();
        fields.end();
        if (!threads.equals(Threads.ALL)) {
            client.require(threads);
        }
        chosen = threads;
        return PacketTable.OK;
    }

    private void resumeEach(Fields fields) {
        List<Action> actions = new ArrayList<>(2);
        do {
            actions.add(action(fields));
        } while (fields.skip(";"));
        fields.end();
        resume(new Resume(actions, false));
    }

    private Action action(Fields fields) {
        char kind = fields.character();
        if ("cCsSr".indexOf(kind) < 0) {
            throw new Refusal("no such action");
        }
        int signal = Character.isUpperCase(kind) ? fields.number(LAST_SIGNAL) : 0;
        long start = kind == 'r' ? fields.number() : 0;
        long end = kind == 'r' ? fields.expect(",").number() : 0;
        Threads threads = fields.skip(":") ? fields.threads() : Threads.ALL;
        return new Action(threads, signal, Character.toLowerCase(kind) != 'c', start, end);
    }

    /** The old packets step or signal one thread, and let the others run unless {@code Hc} has named a single one. */
    private void resumeChosen(Fields fields, boolean step, int signal) {
        GuestThread thread = actor();
        fields.skip(";");
        if (!fields.atEnd()) {
            long address = fields.number();
            fields.end();
            jump(thread, address);
        }
        Action action = new Action(Threads.only(thread.tid()), signal, step, 0, 0);
        resume(new Resume(List.of(action, Action.run(chosen, 0)), false));
    }

    /** Sets whichever registers a jump changes: with delay slots there is more than the pc. */
    private void jump(GuestThread thread, long address) {
        DebugView view = client.registers(thread).view();
        CpuState before = thread.cpu().copy();
        CpuState after = before.copy();
        after.jump(address);
        for (int number = 0; number < view.registers().size(); number++) {
            if (view.read(after, number) != view.read(before, number)) {
                Edit edit = new Edit.SetRegister(thread.tid(), number, view.read(after, number));
                client.target().adapterOf(thread.process()).edit(edit);
            }
        }
    }

    private void rewind(boolean step) {
        GuestThread thread = actor();
        Adapter adapter = client.target().adapterOf(thread.process());
        if (adapter.session().timeline() == null) {
            throw new Refusal("this program has no history");
        }
        GuestThread current = adapter.currentThread();
        thread = current != null && chosen.contains(current) ? current : thread;
        Action action = new Action(Threads.only(thread.tid()), 0, step, 0, 0);
        Action others = Action.run(new Threads(thread.process().pid(), Threads.ANY), 0);
        resume(new Resume(List.of(action, others), true));
    }

    private GuestThread actor() {
        return chosen.tid() == Threads.ANY ? client.thread() : client.require(chosen);
    }

    /** Reports a stop with no signal, which gdb takes for neither a breakpoint's hit nor the end of a step. */
    private void stay(Resume resume) {
        GuestThread thread = Stream.concat(Stream.of(client.thread()), client.target().threads().stream())
                .filter(candidate -> resume.actionFor(candidate) != null)
                .findFirst()
                .orElseThrow(() -> new Refusal("no such thread"));
        client.halted(Halt.trap(thread.tid()));
        client.link().reply("T00thread:" + client.id(thread) + ";");
    }

    private void resume(Resume resume) {
        if (staying) {
            staying = false;
            stay(resume);
            return;
        }
        client.pythonFile().advise();
        boolean resumed = client.target().resume(resume, client.interests(), halt -> {
            client.halted(halt);
            client.link().reply(StopReply.of(halt, client, resume));
        });
        if (!resumed) {
            throw new Refusal("no such thread");
        }
    }

    private String passSignals(Fields fields) {
        BitSet passed = numbers(fields, LAST_SIGNAL);
        client.setInterests(client.interests().withSignals(signal -> !passed.get(signal)));
        return PacketTable.OK;
    }

    private String catchCalls(Fields fields) {
        boolean on = fields.number(1) == 1;
        fields.skip(";");
        BitSet calls = numbers(fields, LAST_CALL);
        IntPredicate listed = calls.isEmpty() ? RunRequest.ALL : number -> number >= 0 && calls.get(number);
        client.setInterests(client.interests().withCalls(on ? listed : RunRequest.NONE));
        return PacketTable.OK;
    }
}
