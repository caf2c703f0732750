package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.RecordedSockets;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@code struct sockaddr}, and finds the file that one names. */
public final class Addresses {
    private static final int INET_SIZE = 16;
    /** Older programs leave out the scope. */
    private static final int INET6_SHORT_SIZE = 24;

    private Addresses() {}

    /** Whether it suits a socket is for that socket to say. */
    public static Endpoint read(Call call, long address, int length) {
        boolean lax = call.has(Quirk.LAX_SOCKET_ARGUMENTS);
        Arguments.require(length >= (lax ? Short.BYTES : 0) && length <= Endpoint.STORAGE);
        Endpoint endpoint =
                Endpoint.of(ByteStrings.of(Shape.ADDRESS.toHost(call.table(), call.readBytes(address, length))));
        int family = endpoint.family();
        if (lax && family != Endpoint.UNSPECIFIED) {
            requireRecorded(family);
            Arguments.require(
                    family == Endpoint.UNIX
                            ? length <= Endpoint.UNIX_SIZE
                            : length >= (family == Endpoint.INET ? INET_SIZE : INET6_SHORT_SIZE));
        }
        return endpoint;
    }

    /** EAFNOSUPPORT for a family that {@link Quirk#PLAIN_SOCKETS} lacks. */
    static void requireRecorded(int family) {
        if (!RecordedSockets.FAMILIES.contains(family)) {
            throw Errno.EAFNOSUPPORT.exception();
        }
    }

    /** An address for a Unix socket, with the file that it names looked up. */
    static Endpoint locate(Caller call, Endpoint address, PathResolver.Use use) {
        if (!address.namesFile() || address.place() != null) {
            return address;
        }
        Arguments.require(address.bytes().length() <= Endpoint.UNIX_SIZE);
        PathResolver resolver = call.files().resolver();
        String path = address.unixName();
        return address.at(
                call.has(Quirk.PLAIN_SOCKETS)
                        ? HostPath.of(PathResolver.hostPath(resolver.resolveByName(path, use))
                                .whole())
                        : PathResolver.hostPath(resolver.resolve(PathResolver.WORKING_FOLDER, path, use)));
    }

    /** Stores as much of an address as the length at {@code lengthAddress} allows, and then its whole length there. */
    static void write(Call call, @Nullable Endpoint endpoint, long address, long lengthAddress) {
        byte[] bytes = ByteStrings.bytes(endpoint == null ? "" : endpoint.bytes());
        writeSized(call, Shape.ADDRESS.toGuest(call.table(), bytes), address, lengthAddress, true);
    }

    /** Stores a value in a buffer whose size is at {@code lengthAddress}, and there its whole or its stored length. */
    static void writeSized(Call call, byte[] value, long address, long lengthAddress, boolean tellsWhole) {
        int room = call.readInt(lengthAddress);
        Arguments.require(room >= 0);
        call.writeBytes(address, Arrays.copyOf(value, Math.min(room, value.length)));
        call.writeInt(lengthAddress, tellsWhole ? value.length : Math.min(room, value.length));
    }
}
