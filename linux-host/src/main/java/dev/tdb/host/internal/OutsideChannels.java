package dev.tdb.host.internal;

import java.util.List;

/** Makes the host's things that have no name. */
public final class OutsideChannels {
    private final Journal journal;

    OutsideChannels(Journal journal) {
        this.journal = journal;
    }

    /** The reading end of a pipe and its writing end. */
    public List<Opened> pipe(boolean packets) {
        return pair(Request.of(HostOp.PIPE, packets ? OpenFlags.DIRECT : 0));
    }

    /** The master and the slave. */
    public List<Opened> pseudoterminal() {
        return pair(Request.of(HostOp.PSEUDOTERMINAL));
    }

    public Opened memoryFile(String label) {
        return Opened.unpack(ask(Request.of(HostOp.MEMORY_FILE).with(ByteStrings.bytes(label))));
    }

    /** An inotify instance. Its events are little-endian. */
    public Opened watcher() {
        return Opened.unpack(ask(Request.of(HostOp.WATCHER)));
    }

    /** Returns the watch's number. */
    public int watch(int watcher, HostPath path, int events) {
        Request request = Request.of(HostOp.WATCH, path, watcher, Integer.toUnsignedLong(events));
        return (int) journal.exchange(request).orThrow().value();
    }

    public void unwatch(int watcher, int watch) {
        ask(Request.of(HostOp.UNWATCH, watcher, watch));
    }

    private List<Opened> pair(Request request) {
        Unpacker in = ask(request);
        return List.of(Opened.unpack(in), Opened.unpack(in));
    }

    private Unpacker ask(Request request) {
        return new Unpacker(journal.exchange(request).orThrow().data());
    }
}
