package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Converts a C value between a guest's form and the host's. Its text has a letter for each field:
 *
 * <ul>
 *   <li>{@code 1 2 4 8}: a number of so many bytes; {@code x}: four bytes in network order; {@code e}: an errno
 *   <li>{@code l}: a long; {@code u}: the microseconds of a {@code timeval}; {@code p}: padding before a long
 *   <li>{@code s}: a {@code sockaddr}; {@code S}: a {@code sockaddr_storage}; {@code A}: an address of any length
 *   <li>{@code n}: a byte with bit fields of 4 and 4; {@code f}: one with fields of 1 and 2
 *   <li>{@code *}: the field before, to the end
 * </ul>
 *
 * Bytes after the last field, or too few for theirs, stay as they are.
 *
 * @param fields the letters
 */
record Shape(String fields) {
    static final Shape ADDRESS = new Shape("A");

    /** Which way a value goes. */
    enum Way {
        TO_HOST,
        TO_GUEST
    }

    private static final int PLAIN_ADDRESS_SIZE = 16;
    private static final int NIBBLE = 4;

    byte[] toHost(AbiTable table, byte[] value) {
        return convert(table, Way.TO_HOST, value);
    }

    byte[] toGuest(AbiTable table, byte[] value) {
        return convert(table, Way.TO_GUEST, value);
    }

    byte[] convert(AbiTable table, Way way, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value).order(sourceOrder(table, way));
        ByteBuffer out = ByteBuffer.allocate(2 * value.length + Long.BYTES)
                .order(way == Way.TO_HOST ? ByteOrder.LITTLE_ENDIAN : table.byteOrder());
        for (int i = 0; i < fields.length() && in.hasRemaining(); i++) {
            i -= fields.charAt(i) == '*' ? 1 : 0;
            if (in.remaining() < size(fields.charAt(i), way == Way.TO_HOST ? table.wordSize() : Long.BYTES)) {
                break;
            }
            move(fields.charAt(i), table, way, in, out);
        }
        return Arrays.copyOf(out.array(), out.put(in).position());
    }

    static ByteOrder sourceOrder(AbiTable table, Way way) {
        return way == Way.TO_HOST ? table.byteOrder() : ByteOrder.LITTLE_ENDIAN;
    }

    /** The bytes that a guest must have for the fields that do not repeat. */
    int size(AbiTable table) {
        int size = 0;
        for (int i = 0; i < fields.length() && !fields.startsWith("*", i + 1); i++) {
            size += size(fields.charAt(i), table.wordSize());
        }
        return size;
    }

    private static int size(char field, int word) {
        return switch (field) {
            case '1', '2', '4', '8' -> field - '0';
            case 'x', 'e' -> Integer.BYTES;
            case 'l', 'u' -> word;
            case 'p' -> word - Integer.BYTES;
            case 's' -> PLAIN_ADDRESS_SIZE;
            case 'S' -> Endpoint.STORAGE;
            case 'A' -> Short.BYTES;
            case 'n', 'f' -> 1;
            default -> throw new IllegalArgumentException("no such field: " + field);
        };
    }

    private static void move(char field, AbiTable table, Way way, ByteBuffer in, ByteBuffer out) {
        boolean swaps = !in.order().equals(out.order());
        int word = table.wordSize();
        switch (field) {
            case '1' -> out.put(in.get());
            case '2' -> out.putShort(in.getShort());
            case '4' -> out.putInt(in.getInt());
            case '8' -> out.putLong(in.getLong());
            case 'x' -> out.put(take(in, Integer.BYTES));
            case 'e' -> out.putInt(way == Way.TO_HOST ? in.getInt() : guestErrno(table, in.getInt()));
            case 'l' -> moveLong(word, word, way, in, out);
            case 'u' -> moveLong(table.layout("timeval").field("tv_usec").size(), word, way, in, out);
            case 'p' -> {
                take(in, way == Way.TO_HOST ? word - Integer.BYTES : Integer.BYTES);
                out.put(new byte[way == Way.TO_HOST ? Integer.BYTES : word - Integer.BYTES]);
            }
            case 'n' -> {
                int bits = in.get() & 0xff;
                out.put((byte) (swaps ? bits << NIBBLE | bits >> NIBBLE : bits));
            }
            case 'f' -> {
                int bits = in.get();
                out.put((byte) (swaps ? (bits & 1) << 7 | (bits & 6) << NIBBLE : bits));
            }
            default -> {
                byte[] address = take(in, field == 'A' ? in.remaining() : size(field, word));
                int family = ByteBuffer.wrap(address).order(in.order()).getShort();
                out.put(ofAddress(family).convert(table, way, address));
            }
        }
    }

    /** The guest has the number in the first {@code size} bytes of a word. */
    private static void moveLong(int size, int word, Way way, ByteBuffer in, ByteBuffer out) {
        if (way == Way.TO_HOST) {
            out.putLong(size == Long.BYTES ? in.getLong() : in.getInt());
            take(in, word - size);
        } else if (size == Long.BYTES) {
            out.putLong(in.getLong());
        } else {
            out.putInt((int) in.getLong()).put(new byte[word - size]);
        }
    }

    private static Shape ofAddress(int family) {
        return new Shape(
                switch (family) {
                    case Endpoint.INET6 -> "211xxxxx4";
                    case Endpoint.NETLINK -> "2244";
                    case Endpoint.PACKET -> "21142";
                    default -> "2";
                });
    }

    private static int guestErrno(AbiTable table, int generic) {
        Errno errno = Errno.of(Math.abs(generic));
        return errno.number() == Math.abs(generic) ? Integer.signum(generic) * table.number(errno) : generic;
    }

    private static byte[] take(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }
}
