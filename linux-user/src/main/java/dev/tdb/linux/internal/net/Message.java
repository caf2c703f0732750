package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Parcel;
import dev.tdb.linux.internal.file.OpenFile;
import java.util.List;

/**
 * What one receive gives, or one send takes.
 *
 * @param parcel the bytes, of a datagram perhaps more than were asked for, and what goes with them
 * @param rights open files that are being passed; in a message that is received, each is retained for it
 */
record Message(Parcel parcel, List<OpenFile> rights) {
    static Message of(byte[] data) {
        return new Message(Parcel.of(data), List.of());
    }

    byte[] data() {
        return parcel.data();
    }

    void releaseRights() {
        for (OpenFile file : rights) {
            file.release();
        }
    }
}
