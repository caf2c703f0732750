package dev.tdb.host.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The entries that a journal holds, with their undos. Positions keep their meaning when old entries go. */
final class EntryLog implements Undo.Log {
    /** The memory around an entry's data, and around an undo's, roughly. */
    private static final int ENTRY_OVERHEAD = 40;

    private static final int UNDO_OVERHEAD = 100;

    private record Pending(long position, long moment, Undo undo) {
        boolean isAfter(long otherPosition, long otherMoment) {
            return position > otherPosition || (position == otherPosition && moment > otherMoment);
        }
    }

    /** File content that several entries hold, as when each exec maps the C library again. */
    private static final class Shared {
        final Reply reply;
        int holders;

        Shared(Reply reply) {
            this.reply = reply;
        }
    }

    private final Deque<Pending> undos = new ArrayDeque<>();
    private final Map<Fingerprint, Shared> contents = new HashMap<>();

    private EntryRow entries = new EntryRow(0);
    private long bytes;

    long start() {
        return entries.start();
    }

    long end() {
        return entries.end();
    }

    long bytes() {
        return bytes;
    }

    Entry get(long position) {
        return entries.get(position);
    }

    HostOp op(long position) {
        return entries.op(position);
    }

    /** Suspends what {@link #cutAt} would undo, and returns what resumes it, newest first. */
    List<Runnable> suspendAfter(long position, long moment) {
        List<Runnable> resumptions = new ArrayList<>();
        for (Pending pending : undos.reversed()) {
            if (!pending.isAfter(position, moment)) {
                break;
            }
            Runnable resumption = pending.undo().suspend();
            if (resumption != null) {
                resumptions.add(resumption);
            }
        }
        return resumptions;
    }

    /** Adds an undo of the entry that is about to be appended. */
    @Override
    public void add(Undo undo) {
        add(undo, Long.MAX_VALUE);
    }

    /** Adds an undo of something that has no entry, and was done at a moment. */
    void add(Undo undo, long moment) {
        undos.add(new Pending(end(), moment, undo));
        bytes += UNDO_OVERHEAD + undo.bytes();
    }

    /** Appends an entry, and returns it or an equal one that shares its data. */
    Entry append(Entry entry) {
        Entry kept = entry;
        byte[] data = entry.reply().data();
        bytes += ENTRY_OVERHEAD + data.length;
        if (isShared(entry)) {
            Shared fresh = new Shared(entry.reply());
            Shared known = contents.putIfAbsent(new Fingerprint(data), fresh);
            (known == null ? fresh : known).holders++;
            if (known != null) {
                bytes -= data.length;
                kept = new Entry(entry.op(), entry.check(), entry.moment(), known.reply);
            }
        }
        entries.add(kept);
        return kept;
    }

    /** Moves an entry to an earlier position, before those that lie between. */
    void move(long from, long to) {
        if (from != to) {
            Entry moved = get(from);
            for (long position = from; position > to; position--) {
                entries.set(position, get(position - 1));
            }
            entries.set(to, moved);
        }
    }

    void dropBefore(long position) {
        if (position <= start()) {
            return;
        }
        uncount(start(), position);
        entries.dropBefore(position);
        while (!undos.isEmpty() && undos.getFirst().position() < position) {
            forget(undos.removeFirst()).discard();
        }
    }

    /** Removes the entries from a position on, and returns the undos of all after that and a moment, oldest first. */
    List<Undo> cutAt(long position, long moment) {
        uncount(position, end());
        entries.cutAt(position);
        List<Undo> cut = new ArrayList<>();
        while (!undos.isEmpty() && undos.getLast().isAfter(position, moment)) {
            cut.add(forget(undos.removeLast()));
        }
        Collections.reverse(cut);
        return cut;
    }

    /** Shows each output in turn, for as long as more is wanted. */
    void scanOutput(Predicate<Entry> wantsMore) {
        boolean more = true;
        for (long position = start(); more && position < end(); position++) {
            if (entries.op(position) == HostOp.WRITE && entries.dataLength(position) > 0) {
                more = wantsMore.test(get(position));
            }
        }
    }

    /** Drops every entry, and gives the next one this position. */
    void restartAt(long position) {
        dropBefore(end());
        entries = new EntryRow(position);
    }

    private Undo forget(Pending pending) {
        bytes -= UNDO_OVERHEAD + pending.undo().bytes();
        return pending.undo();
    }

    private void uncount(long from, long to) {
        for (long position = from; position < to; position++) {
            boolean freed = entries.op(position) != HostOp.CONTENT || release(get(position));
            bytes -= ENTRY_OVERHEAD + (freed ? entries.dataLength(position) : 0);
        }
    }

    /** Whether this was the last entry to hold its data. */
    private boolean release(Entry entry) {
        if (!isShared(entry)) {
            return true;
        }
        Fingerprint key = new Fingerprint(entry.reply().data());
        Shared shared = contents.get(key);
        return shared == null || (--shared.holders == 0 && contents.remove(key, shared));
    }

    private static boolean isShared(Entry entry) {
        return entry.op() == HostOp.CONTENT && entry.reply().data().length > 0;
    }
}
