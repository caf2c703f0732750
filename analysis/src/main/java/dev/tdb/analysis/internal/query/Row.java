package dev.tdb.analysis.internal.query;

import dev.tdb.analysis.internal.value.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing that a run did. */
public sealed interface Row {
    /**
     * What every row has.
     *
     * @param time the time just before it, or for a switch just after
     * @param process the pid
     * @param thread the tid
     * @param site where the thread was
     */
    record Head(long time, int process, int thread, Site site) {}

    Head head();

    /** What happened, in a few words. */
    String what();

    /** As a table shows it. */
    default List<String> cells() {
        return List.of(
                Long.toString(head().time()),
                Integer.toString(head().thread()),
                head().site().toString(),
                what());
    }

    /**
     * A write.
     *
     * @param head the rest
     * @param address the first byte that it wrote, of those that were asked about
     * @param size how many of those it wrote
     * @param before the value, or if that has over 8 bytes, at most so many from the address on
     * @param after the same
     * @param call the system call that made it, or empty
     * @param offset where those numbers lie within the value, or -1 if they are all of it
     */
    record Write(Head head, long address, int size, Scalar before, Scalar after, String call, long offset)
            implements Row {
        Write extended(int bytes, Scalar value) {
            return new Write(head, address, bytes, before, value, call, offset);
        }

        @Override
        public String what() {
            String part = offset < 0 ? "" : "+" + offset + (size > Long.BYTES ? " (" + size + " bytes)" : "") + ": ";
            return part + before + " -> " + after + (call.isEmpty() ? "" : ", by " + call);
        }
    }

    /**
     * A call.
     *
     * @param head the rest, with the function's entry as its site
     * @param arguments those that are passed in integer registers
     * @param returned the time at which its caller went on, or -1
     * @param result null if it has none, or did not return
     */
    record Call(
            Head head,
            List<Scalar> arguments,
            long returned,
            @Nullable Scalar result) implements Row {
        @Override
        public String what() {
            StringBuilder text = new StringBuilder("(");
            for (int i = 0; i < arguments.size(); i++) {
                text.append(i == 0 ? "" : ", ").append(arguments.get(i));
            }
            text.append(returned < 0 ? ") has not returned" : ")");
            return (result == null ? text : text.append(" = ").append(result)).toString();
        }
    }

    /**
     * A switch of threads.
     *
     * @param head the thread that has the CPU from then on
     * @param from the one that had it
     * @param reason why that one lost it: {@code preempted}, {@code ended}, or the system call that it waits in
     */
    record Switch(Head head, int from, String reason) implements Row {
        static final String PREEMPTED = "preempted";
        static final String ENDED = "ended";

        @Override
        public String what() {
            return "takes over from " + from + ", which "
                    + (reason.equals(PREEMPTED)
                            ? "was preempted"
                            : reason.equals(ENDED) ? "has ended" : "waits in " + reason);
        }
    }
}
