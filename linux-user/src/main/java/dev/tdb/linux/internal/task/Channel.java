package dev.tdb.linux.internal.task;

/** What a sleeping task waits for. Channels are compared with {@code equals}. */
public sealed interface Channel {
    /** The channels that need no parameter. */
    enum Of implements Channel {
        /** A change in any file, pipe or socket. */
        IO,
        /** Only its deadline or a signal handler. */
        TIME,
        /** A signal for its process, blocked or not. */
        SIGNAL,
        /** A change in a child. */
        CHILD,
        /** Its vfork child's exec or exit. No signal but SIGKILL ends this. */
        VFORK,
        /** SIGCONT or SIGKILL. */
        STOPPED
    }

    /**
     * A futex word.
     *
     * @param owner the machine or shared memory that holds it
     * @param offset its place there
     */
    record Futex(Object owner, long offset) implements Channel {
        // Written out, since linking a record's own methods costs every threaded guest some tens of milliseconds.
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean equals(Object other) {
            return other instanceof Futex futex && futex.owner == owner && futex.offset == offset;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(offset);
        }
    }
}
