package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.linux.internal.file.OpenFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one receive gives, or one send takes.
 *
 * @param data the bytes; of a datagram all of them, however few were asked for
 * @param address the other side, if it is told
 * @param rights open files that are being passed; each is retained for the message
 */
record Message(byte[] data, @Nullable Endpoint address, List<OpenFile> rights) {
    static Message of(byte[] data) {
        return new Message(data, null, List.of());
    }
}
