package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a future that has been given up took from a socket, and that must be fed to the guest again. */
final class Unreceived {
    /** The flags that choose one of a socket's three queues. */
    static final int QUEUES = Parcel.OOB | Parcel.ERRQUEUE;

    private static final int MAX_DESCRIPTORS = 1024;

    /**
     * What one receive gave.
     *
     * @param parcel all but the files
     * @param files the descriptors that came with it, which its holder must close
     * @param record whether it is a datagram, and not a piece of a stream
     */
    record Item(Parcel parcel, List<Integer> files, boolean record) {}

    private final Deque<Item> data = new ArrayDeque<>();
    private final Deque<Item> urgent = new ArrayDeque<>();
    private final Deque<Item> errors = new ArrayDeque<>();
    private int descriptors;

    /** The {@link Readiness} events that it stands for. */
    int events() {
        return (data.isEmpty() ? 0 : Readiness.IN)
                | (urgent.isEmpty() ? 0 : Readiness.PRIORITY)
                | (errors.isEmpty() ? 0 : Readiness.ERROR);
    }

    /** The answer to {@code FIONREAD}, given the host's. */
    int available(int onHost) {
        int count = onHost;
        for (Item item : data) {
            if (item.record()) {
                return item.parcel().length();
            }
            count += item.parcel().length();
        }
        return count;
    }

    boolean hasRoomForDescriptors() {
        return descriptors < MAX_DESCRIPTORS;
    }

    void putBack(int flags, Item item) {
        descriptors += item.files().size();
        queue(flags).addFirst(item);
    }

    /** The next item, of a stream at most {@code length} bytes; or null if there is none. */
    @Nullable
    Item take(int flags, int length) {
        Item item = queue(flags).peekFirst();
        if (item == null) {
            return null;
        }
        byte[] bytes = item.parcel().data();
        boolean splits = !item.record() && bytes.length > length;
        Parcel parcel = splits ? item.parcel().withData(Arrays.copyOf(bytes, length)) : item.parcel();
        if ((flags & Parcel.PEEK) != 0) {
            return new Item(parcel, List.of(), item.record());
        }
        queue(flags).removeFirst();
        descriptors -= item.files().size();
        if (splits) {
            Parcel rest = item.parcel().withData(Arrays.copyOfRange(bytes, length, bytes.length));
            putBack(flags, new Item(rest, List.of(), false));
        }
        return new Item(parcel, item.files(), item.record());
    }

    /** Drops the next datagram, or this many bytes of a stream, in however many pieces they are by now. */
    void discard(int flags, boolean record, int length) {
        int left = length;
        do {
            Item item = take(flags, left);
            left = item == null || record ? 0 : left - item.parcel().data().length;
        } while (left > 0);
    }

    void clear() {
        for (Item item : data) {
            for (int descriptor : item.files()) {
                Sys.close(descriptor);
            }
        }
        data.clear();
        urgent.clear();
        errors.clear();
        descriptors = 0;
    }

    private Deque<Item> queue(int flags) {
        return (flags & Parcel.ERRQUEUE) != 0 ? errors : (flags & Parcel.OOB) != 0 ? urgent : data;
    }
}
