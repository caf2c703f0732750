package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a guest learns from, or does to, the world. Failures are {@link ErrnoException}s; a replay that
 * cannot go on throws {@link ReplayException}. Only {@link #wake} may be called from another host thread.
 */
public final class Outside implements AutoCloseable {
    /** The host's clocks. Recordings depend on the order. */
    public enum Clock {
        REALTIME,
        MONOTONIC,
        /** The processor time of the host thread that runs the guest. */
        CPU
    }

    private final Journal journal;
    private final Doorbell doorbell;
    private final OutsidePaths paths;
    private final OutsideHandles handles;
    private final OutsideMappings mappings;
    private final PageCache pages;

    public Outside(Journal journal) {
        this.journal = journal;
        this.doorbell = journal.host().doorbell();
        this.paths = new OutsidePaths(journal);
        this.handles = new OutsideHandles(journal);
        this.mappings = new OutsideMappings(journal);
        this.pages = new PageCache(journal);
    }

    public Journal journal() {
        return journal;
    }

    public OutsidePaths paths() {
        return paths;
    }

    public OutsideHandles handles() {
        return handles;
    }

    public OutsideMappings mappings() {
        return mappings;
    }

    public OutsideChannels channels() {
        return new OutsideChannels(journal);
    }

    public PageCache pages() {
        return pages;
    }

    public OutsideSockets sockets() {
        return new OutsideSockets(journal);
    }

    public OutsideTerminals terminals() {
        return new OutsideTerminals(journal);
    }

    public OutsidePrograms programs() {
        return new OutsidePrograms(journal);
    }

    /** Reads a clock in nanoseconds. */
    public long clock(Clock clock) {
        return journal.exchange(Request.of(HostOp.CLOCK, clock.ordinal())).value();
    }

    /** Fills an array with random bytes. */
    public void random(byte[] into) {
        byte[] bytes = journal.exchange(Request.of(HostOp.RANDOM, into.length)).data();
        System.arraycopy(bytes, 0, into, 0, Math.min(bytes.length, into.length));
    }

    /** Passes through the journal a number of tdb's own that is not the same in each run. It must not be negative. */
    public long observe(long value) {
        return journal.exchange(Request.of(HostOp.OBSERVE, value)).value();
    }

    /** Whether this run is being saved to a file, or was when it first ran. */
    public boolean isSaved() {
        return observe(journal.hasSink() ? 1 : 0) != 0;
    }

    /** The signals that tdb has had since the last call, with their senders. */
    public List<SentSignal> signalsSent() {
        Unpacker in =
                new Unpacker(journal.exchange(Request.of(HostOp.SIGNALS_SENT)).data());
        List<SentSignal> signals = new ArrayList<>();
        while (in.hasMore()) {
            signals.add(SentSignal.unpack(in));
        }
        return signals;
    }

    /** Says whether a terminal's stop signal is to stop tdb, be ignored, or arrive like any other. */
    public void setStopAction(int signal, boolean ignored, boolean handled) {
        journal.exchange(Request.of(HostOp.SIGNAL_ACTION, signal, ignored ? 1 : handled ? 2 : 0));
    }

    public Identity identity() {
        return Identity.unpack(new Unpacker(
                journal.exchange(Request.of(HostOp.IDENTITY)).orThrow().data()));
    }

    /** Sends a generic signal, or 0 to ask only whether it could, to a host process that is not a guest. */
    public void signal(int pid, int signal) {
        journal.exchange(Request.of(HostOp.SIGNAL, pid, signal)).orThrow();
    }

    /** Sets who is told, on any host thread, that an arrival is pending. It should end the CPU's run. */
    public void onPending(Runnable listener) {
        doorbell.setListener(listener);
    }

    /**
     * Makes one arrival pending when the monotonic clock gets here, in place of any earlier such request. Unless the
     * guest is {@code busy}, that happens only in {@link #await}.
     */
    public void alarmAt(long nanos, boolean busy) {
        doorbell.alarmAt(nanos, busy);
    }

    /**
     * Takes what has arrived, if anything. It is cheap and leaves no entry when nothing has, so it may be asked at any
     * moment. A replay gives each arrival at the moment that it was first taken: see {@link Journal#nextArrival}.
     */
    public @Nullable Arrival arrival(long moment) {
        return journal.arrival(moment);
    }

    public boolean hasPending() {
        return doorbell.isPending();
    }

    /** Waits until an arrival is pending or {@link #wake} is called. It leaves no entry, and a replay does not wait. */
    public void await() {
        journal.await();
    }

    /** Ends the current wait, or else the next one. */
    public void wake() {
        doorbell.wake();
    }

    @Override
    public void close() {
        pages.close();
        journal.host().close();
    }
}
