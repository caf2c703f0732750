package dev.tdb.host.internal;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds in a log the entry that answers a request, and reads a recording as far as that takes. A journal's own history
 * and a recording of format 1 are <em>strict</em>: the answer is the next entry. Otherwise it is any entry of the same
 * moment, and questions that are not asked are passed over.
 */
final class Lookahead {
    private final EntryLog log;
    private final Journal.@Nullable Source source;
    private final boolean strict;

    /** By position, the entries that {@link #bring} has put elsewhere than the recording has them. */
    private final Map<Long, Entry> displaced = new HashMap<>();

    private boolean rereading;

    Lookahead(EntryLog log, Journal.@Nullable Source source) {
        this.log = log;
        this.source = source;
        this.strict = source == null || source.isStrict();
    }

    boolean isStrict() {
        return strict;
    }

    /** Whether entries that the log has dropped can be had again, so that it need hold only some. */
    boolean isRereading() {
        return rereading;
    }

    void setRereading(boolean wanted) {
        rereading = wanted && source != null && source.canReread();
    }

    /** Makes the log reach a position that it has had before, if that can be done. */
    void reread(long position) {
        if (rereading && source != null && (position < log.start() || position > log.end())) {
            log.restartAt(source.rewind(position));
            boolean more = true;
            while (more && log.end() < position) {
                more = at(log.end()) != null;
            }
        }
    }

    /** The entry at a position that is at most the log's end, or null after the last. */
    @Nullable
    Entry at(long position) {
        if (position == log.end()) {
            Entry next = source == null ? null : source.next();
            if (next == null) {
                return null;
            }
            log.append(displaced.isEmpty() ? next : displaced.getOrDefault(position, next));
        }
        return log.get(position);
    }

    /** The first position from this one on that does not hold a question whose last chance was at {@code moment}. */
    long pastQuestions(long position, long moment) {
        long next = position;
        while (!strict) {
            Entry entry = at(next);
            if (entry == null || !entry.op().isQuestion() || entry.moment() > moment) {
                break;
            }
            next++;
        }
        return next;
    }

    /**
     * Moves the answer to a request to a position, if it lies there or further on, and tells whether it did. So one
     * number still says which entries are used up, and the same request finds it there next time.
     */
    boolean bring(long position, HostOp op, int check, long moment) {
        for (long next = position; !strict || next == position; next++) {
            Entry entry = at(next);
            if (entry == null || !(strict || isOfSameCall(entry, moment))) {
                break;
            }
            if (entry.op() == op && entry.check() == check) {
                log.move(next, position);
                for (long moved = position; rereading && next > position && moved <= next; moved++) {
                    displaced.put(moved, log.get(moved));
                }
                return true;
            }
        }
        return false;
    }

    /** The entry before a position that last answered this question at this moment. */
    @Nullable
    Entry repeated(long position, HostOp op, int check, long moment) {
        for (long last = position - 1; !strict && op.isQuestion() && last >= log.start(); last--) {
            Entry entry = log.get(last);
            if (!isOfSameCall(entry, moment)) {
                break;
            }
            if (entry.op() == op && entry.check() == check) {
                return entry;
            }
        }
        return null;
    }

    private static boolean isOfSameCall(Entry entry, long moment) {
        return entry.moment() == moment && entry.op() != HostOp.ARRIVAL;
    }
}
