package dev.tdb.linux.internal.ipc;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A System V message queue. */
public final class TypedQueue extends KeyedObject implements Copyable<TypedQueue> {
    public static final int DEFAULT_CAPACITY = 16_384;

    /** Bounds both the bytes and the number of the messages. */
    public long capacity = DEFAULT_CAPACITY;

    public int lastSender;
    public int lastReceiver;
    public long sendTime;
    public long receiveTime;

    private final List<QueuedMessage> messages = new ArrayList<>();
    private long bytes;

    public int count() {
        return messages.size();
    }

    public long bytes() {
        return bytes;
    }

    /** Adds a message if there is room. */
    public boolean offer(QueuedMessage message) {
        if (bytes + message.text().length > capacity || messages.size() >= capacity) {
            return false;
        }
        bytes += message.text().length;
        return messages.add(message);
    }

    /** The first of any type for 0; of that type, or else of any other; or of the least type up to {@code -type}. */
    public @Nullable QueuedMessage find(long type, boolean except) {
        QueuedMessage least = null;
        for (QueuedMessage message : messages) {
            if (type == 0 || (type > 0 && (message.rank() == type) != except)) {
                return message;
            }
            if (type < 0 && -message.rank() >= type && (least == null || message.rank() < least.rank())) {
                least = message;
            }
        }
        return least;
    }

    public @Nullable QueuedMessage at(long index) {
        return index >= 0 && index < messages.size() ? messages.get((int) index) : null;
    }

    public void remove(QueuedMessage message) {
        messages.remove(message);
        bytes -= message.text().length;
    }

    @Override
    public TypedQueue copy(Copier copier) {
        TypedQueue copy = copyInto(new TypedQueue());
        copy.messages.addAll(messages);
        copy.bytes = bytes;
        copy.capacity = capacity;
        copy.lastSender = lastSender;
        copy.lastReceiver = lastReceiver;
        copy.sendTime = sendTime;
        copy.receiveTime = receiveTime;
        return copy;
    }
}
