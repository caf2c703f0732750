package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The outside of a function that a debugger calls in the past. What the guest did later is suspended, the clocks run on
 * from where they stood, and a recording gives the input that it holds for later.
 */
final class Aside implements Undo.Log {
    private static final Set<HostOp> INPUT = EnumSet.of(HostOp.READ, HostOp.RECEIVE, HostOp.RECEIVE_PARCEL);

    private record Asked(HostOp op, int check) {}

    private final Journal journal;
    private final EntryLog log;
    private final long position;
    private final long moment;
    private final List<Undo> undos = new ArrayList<>();

    /** How far the host's clocks are ahead, by their numbers. */
    private final Map<Integer, Long> leads = new HashMap<>();

    /** For input from a recording, the position after the last answer given. */
    private final Map<Asked, Long> taken = new HashMap<>();

    /** Null until something is asked that the later effects could show in. Most detours ask nothing. */
    private @Nullable List<Runnable> resumptions;

    Aside(Journal journal, EntryLog log) {
        this.journal = journal;
        this.log = log;
        this.position = journal.position();
        this.moment = journal.now();
    }

    Reply exchange(Request request) {
        HostOp op = request.op();
        if (op == HostOp.CLOCK) {
            long present = journal.attempt(request, null).value();
            return Reply.of(present - leads.computeIfAbsent(request.integer(0), clock -> lead(request, present)));
        }
        if (journal.isRecorded() && (INPUT.contains(op) || (op.isQuestion() && op.family() == HostOp.Family.HANDLE))) {
            Reply recorded = later(request);
            if (recorded != null) {
                return recorded;
            }
        }
        if (resumptions == null && op.family() != HostOp.Family.SYSTEM) {
            resumptions = log.suspendAfter(position, moment);
        }
        // A connection that is taken or shut cannot be given back to the present.
        return switch (op) {
            case ACCEPT -> Reply.of(Errno.EPERM);
            case SHUTDOWN -> Reply.DONE;
            default -> journal.attempt(request, this);
        };
    }

    @Override
    public void add(Undo undo) {
        undos.add(undo);
    }

    @Override
    public boolean isTemporary() {
        return true;
    }

    /** The undos of what was done here, oldest first. */
    List<Undo> undos() {
        return undos;
    }

    /** Brings back the later effects, once those of the call are undone. */
    void resume() {
        if (resumptions != null) {
            resumptions.reversed().forEach(Runnable::run);
        }
    }

    /** The next answer on record to the same request, other than to wait. */
    private @Nullable Reply later(Request request) {
        Asked asked = new Asked(request.op(), request.check());
        for (long next = taken.getOrDefault(asked, position); next < log.end() || journal.readAhead(); next++) {
            Entry entry = log.op(next) == asked.op() ? log.get(next) : null;
            if (entry != null && entry.check() == asked.check() && entry.reply().value() != -Errno.EAGAIN.number()) {
                taken.put(asked, asked.op().isQuestion() ? next : next + 1);
                return entry.reply();
            }
        }
        return null;
    }

    /** A clock stood at its last reading, unless the guest has waited since. */
    private long lead(Request clock, long present) {
        long woken = 0;
        Entry last = null;
        for (long at = position - 1; last == null && at >= log.start(); at--) {
            if (log.op(at) == HostOp.CLOCK && log.get(at).check() == clock.check()) {
                last = log.get(at);
            } else if (woken == 0 && log.op(at) == HostOp.ARRIVAL && clock.integer(0) != Outside.Clock.CPU.ordinal()) {
                woken = Journal.unpackArrival(log.get(at)).now();
            }
        }
        if (woken != 0 && !journal.isRecorded()) {
            Request monotonic = Request.of(HostOp.CLOCK, Outside.Clock.MONOTONIC.ordinal());
            return journal.attempt(monotonic, null).value() - woken;
        }
        Reply reading = last == null || woken != 0 ? later(clock) : null;
        if (reading == null && last != null) {
            reading = last.reply();
        }
        return reading == null ? 0 : present - reading.value();
    }
}
