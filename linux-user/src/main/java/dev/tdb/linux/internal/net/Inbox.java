package dev.tdb.linux.internal.net;

import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.state.Copier;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** The messages that wait in a Unix socket. */
final class Inbox {
    /** Linux's default socket buffer. */
    static final int CAPACITY = 212_992;

    /** What each message is charged, so that empty ones cannot pile up without end. */
    private static final int OVERHEAD = 64;

    private final Deque<Message> messages = new ArrayDeque<>();
    private int bytes;

    boolean isEmpty() {
        return messages.isEmpty();
    }

    int room() {
        return Math.max(0, CAPACITY - bytes - OVERHEAD * messages.size());
    }

    int available(boolean stream) {
        return stream || messages.isEmpty() ? bytes : messages.getFirst().data().length;
    }

    void add(Message message) {
        message.rights().forEach(OpenFile::retain);
        messages.add(message);
        bytes += message.data().length;
    }

    Message takeWhole(boolean peek) {
        Message message = messages.getFirst();
        if (peek) {
            return new Message(message.data(), message.address(), List.of());
        }
        messages.removeFirst();
        bytes -= message.data().length;
        return message;
    }

    /** Takes bytes across messages, up to the end of one that passes files. */
    Message takeBytes(int length, boolean peek) {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        List<OpenFile> rights = List.of();
        for (Iterator<Message> next = messages.iterator();
                next.hasNext() && data.size() < length && rights.isEmpty(); ) {
            Message message = next.next();
            data.write(message.data(), 0, Math.min(message.data().length, length - data.size()));
            rights = message.rights();
        }
        for (int left = peek ? 0 : data.size(); left > 0; ) {
            byte[] first = messages.removeFirst().data();
            if (first.length > left) {
                messages.addFirst(Message.of(Arrays.copyOfRange(first, left, first.length)));
            }
            bytes -= Math.min(left, first.length);
            left -= first.length;
        }
        return new Message(data.toByteArray(), null, peek ? List.of() : rights);
    }

    void clear() {
        while (!messages.isEmpty()) {
            takeWhole(false).rights().forEach(OpenFile::release);
        }
    }

    Inbox copy(Copier copier) {
        Inbox copy = new Inbox();
        copy.bytes = bytes;
        for (Message message : messages) {
            List<OpenFile> rights = message.rights().stream().map(copier::copy).toList();
            copy.messages.add(new Message(message.data(), message.address(), rights));
        }
        return copy;
    }
}
