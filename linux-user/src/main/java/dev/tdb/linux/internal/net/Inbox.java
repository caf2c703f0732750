package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Parcel;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.state.Copier;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** The messages that wait in a Unix socket. */
final class Inbox {
    /** Linux's default socket buffer. */
    static final int CAPACITY = 212_992;

    private final Deque<Message> messages = new ArrayDeque<>();
    private final int overhead;
    private int bytes;

    /** Each message is charged {@code overhead} bytes more, so that empty ones cannot pile up without end. */
    Inbox(int overhead) {
        this.overhead = overhead;
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    /** How much of a sender's buffer it takes up. */
    int charge() {
        return bytes + overhead * messages.size();
    }

    int available(boolean stream) {
        return stream || messages.isEmpty() ? bytes : messages.getFirst().data().length;
    }

    void add(Message message) {
        message.rights().forEach(OpenFile::retain);
        messages.add(message);
        bytes += message.data().length;
    }

    /** A message that is only peeked at has rights that are not retained for it. */
    Message takeWhole(boolean peek) {
        Message message = peek ? messages.getFirst() : messages.removeFirst();
        bytes -= peek ? 0 : message.data().length;
        return message;
    }

    /** Takes bytes across messages, up to the end of one that passes files, and if asked of one sender only. */
    Message takeBytes(int length, boolean peek, boolean oneSender) {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        Parcel first = messages.getFirst().parcel();
        List<OpenFile> rights = List.of();
        for (Message message : messages) {
            if (data.size() == length
                    || !rights.isEmpty()
                    || (oneSender && !message.parcel().controls().equals(first.controls()))) {
                break;
            }
            data.write(message.data(), 0, Math.min(message.data().length, length - data.size()));
            rights = message.rights();
        }
        for (int left = peek ? 0 : data.size(); left > 0; ) {
            Parcel next = messages.removeFirst().parcel();
            int size = next.data().length;
            if (size > left) {
                messages.addFirst(new Message(next.withData(Arrays.copyOfRange(next.data(), left, size)), List.of()));
            }
            bytes -= Math.min(left, size);
            left -= size;
        }
        return new Message(first.withData(data.toByteArray()), rights);
    }

    void clear() {
        while (!messages.isEmpty()) {
            takeWhole(false).releaseRights();
        }
    }

    Inbox copy(Copier copier) {
        Inbox copy = new Inbox(overhead);
        copy.bytes = bytes;
        for (Message message : messages) {
            List<OpenFile> rights = message.rights().stream().map(copier::copy).toList();
            copy.messages.add(new Message(message.parcel(), rights));
        }
        return copy;
    }
}
