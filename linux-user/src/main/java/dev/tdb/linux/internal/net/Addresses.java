package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.io.Arguments;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@code struct sockaddr}, which is the same on every ABI but for the byte order of its family. */
public final class Addresses {
    private static final int STORAGE = 128;
    private static final int UNIX_SIZE = 110;
    private static final int INET_SIZE = 16;
    private static final int INET6_SIZE = 28;
    /** Older programs leave out the scope. */
    private static final int INET6_SHORT_SIZE = 24;

    private Addresses() {}

    /** The address, or null for {@code AF_UNSPEC}. */
    public static @Nullable Endpoint read(Call call, long address, int length) {
        Arguments.require(length >= Short.BYTES && length <= STORAGE);
        ByteBuffer in = ByteBuffer.wrap(call.readBytes(address, length));
        int number = in.order(call.table().byteOrder()).getShort(0);
        if (number == 0) {
            return null;
        }
        Endpoint.Family family = Endpoint.Family.of(number);
        String bytes = ByteStrings.of(in.array());
        if (family == Endpoint.Family.UNIX) {
            Arguments.require(length <= UNIX_SIZE);
            int end = bytes.indexOf('\0', Short.BYTES);
            return new Endpoint(family, bytes.substring(Short.BYTES, end > Short.BYTES ? end : length), 0);
        }
        Arguments.require(length >= (family == Endpoint.Family.INET ? INET_SIZE : INET6_SHORT_SIZE));
        int port = in.order(ByteOrder.BIG_ENDIAN).getShort(Short.BYTES) & 0xffff;
        return new Endpoint(family, bytes.substring(start(family), start(family) + family.addressLength()), port);
    }

    /** Stores as much of an address as the length at {@code lengthAddress} allows, and then its whole length there. */
    static void write(Call call, @Nullable Endpoint endpoint, long address, long lengthAddress) {
        if (address != 0) {
            writeSized(call, endpoint == null ? new byte[0] : encode(call, endpoint), address, lengthAddress, true);
        }
    }

    /** Stores a value in a buffer whose size is at {@code lengthAddress}, and there its whole or its stored length. */
    static void writeSized(Call call, byte[] value, long address, long lengthAddress, boolean tellsWhole) {
        int room = call.readInt(lengthAddress);
        Arguments.require(room >= 0);
        call.writeBytes(address, Arrays.copyOf(value, Math.min(room, value.length)));
        call.writeInt(lengthAddress, tellsWhole ? value.length : Math.min(room, value.length));
    }

    private static byte[] encode(Call call, Endpoint endpoint) {
        Endpoint.Family family = endpoint.family();
        String bytes = endpoint.address();
        int size = switch (family) {
            case UNIX -> Short.BYTES + bytes.length() + (bytes.isEmpty() || bytes.charAt(0) == '\0' ? 0 : 1);
            case INET -> INET_SIZE;
            case INET6 -> INET6_SIZE;
        };
        ByteBuffer out =
                ByteBuffer.allocate(size).order(call.table().byteOrder()).putShort((short) family.number());
        if (family != Endpoint.Family.UNIX) {
            out.order(ByteOrder.BIG_ENDIAN).putShort((short) endpoint.port());
        }
        return out.put(start(family), ByteStrings.bytes(bytes), 0, Math.min(bytes.length(), size - start(family)))
                .array();
    }

    private static int start(Endpoint.Family family) {
        return switch (family) {
            case UNIX -> 2;
            case INET -> 4;
            case INET6 -> 8;
        };
    }
}
