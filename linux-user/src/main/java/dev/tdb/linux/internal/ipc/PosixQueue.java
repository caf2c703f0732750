package dev.tdb.linux.internal.ipc;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A POSIX message queue: highest priority first, and then oldest first. */
public final class PosixQueue implements Copyable<PosixQueue> {
    /**
     * Whom to tell, once, of a message that arrives in the empty queue while nobody waits.
     *
     * @param pid the process
     * @param signal what to send, if anything
     * @param value the signal's value, or the serial number of the socket that gets the cookie
     * @param cookie what makes the C library start a thread, or empty
     */
    public record Listener(int pid, @Nullable Signal signal, long value, String cookie) {}

    /**
     * Whose it is.
     *
     * @param user its owner
     * @param group its group
     * @param mode its permissions
     */
    public record Access(int user, int group, int mode) {}

    public final Access access;
    public final long maxMessages;
    public final long maxBytes;
    /** The threads that wait to receive. */
    public final Set<Integer> receivers = new LinkedHashSet<>();

    public @Nullable Listener listener;

    private final List<QueuedMessage> messages = new ArrayList<>();
    private long changes;

    public PosixQueue(Access access, long maxMessages, long maxBytes) {
        this.access = access;
        this.maxMessages = maxMessages;
        this.maxBytes = maxBytes;
    }

    public int count() {
        return messages.size();
    }

    public boolean isFull() {
        return messages.size() >= maxMessages;
    }

    public void add(QueuedMessage message) {
        int position = messages.size();
        while (position > 0 && messages.get(position - 1).rank() < message.rank()) {
            position--;
        }
        messages.add(position, message);
        changes++;
    }

    public QueuedMessage take() {
        changes++;
        return messages.remove(0);
    }

    long bytes() {
        return messages.stream().mapToLong(message -> message.text().length).sum();
    }

    long changes() {
        return changes;
    }

    @Override
    public PosixQueue copy(Copier copier) {
        PosixQueue copy = new PosixQueue(access, maxMessages, maxBytes);
        copy.messages.addAll(messages);
        copy.receivers.addAll(receivers);
        copy.listener = listener;
        copy.changes = changes;
        return copy;
    }
}
