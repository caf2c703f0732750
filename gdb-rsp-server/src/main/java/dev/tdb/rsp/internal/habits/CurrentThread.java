package dev.tdb.rsp.internal.habits;

import java.util.ArrayList;
import java.util.List;

/**
 * gdb does not say which thread a step back is for, and the one that it last read from may be any. It is the one that
 * halted, unless gdb has since asked whether another is alive, as it does to select one. {@code thread apply all} asks
 * that of each, newest first, and then goes back without a word.
 */
final class CurrentThread {
    /** Since the last thread that is certain, which comes first. */
    private final List<Integer> named = new ArrayList<>(List.of(0));

    /** Notes a thread that is the current one for certain, or 0 for none. */
    void set(int tid) {
        named.clear();
        named.add(tid);
    }

    /** Notes that gdb has asked whether a thread is alive. {@code all} are the threads, oldest first. */
    void asked(int tid, List<Integer> all) {
        named.add(tid);
        int first = named.size() - all.size();
        if (first > 0 && named.subList(first, named.size()).equals(all.reversed())) {
            named.subList(first, named.size()).clear();
        } else if (first > 1) {
            named.removeFirst();
        }
    }

    /** Its id, or 0. */
    int get() {
        return named.getLast();
    }
}
