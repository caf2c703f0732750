package dev.tdb.host.internal;

import org.jspecify.annotations.Nullable;

/**
 * A socket's address.
 *
 * @param bytes a {@code sockaddr} as the host has it, of any length, as a byte string
 * @param place for a Unix socket's path, the file that the guest means by it, once that has been looked up
 */
public record Endpoint(String bytes, @Nullable HostPath place) {
    public static final int UNSPECIFIED = 0;
    public static final int UNIX = 1;
    public static final int INET = 2;
    public static final int INET6 = 10;
    public static final int NETLINK = 16;
    public static final int PACKET = 17;

    /** The size of the largest. */
    public static final int STORAGE = 128;

    /** The size of a {@code sockaddr_un}. */
    public static final int UNIX_SIZE = 110;

    /** What a receive tells of a sender that has no address. */
    public static final Endpoint NONE = of("");

    private static final int FAMILY_SIZE = 2;

    public static Endpoint of(String bytes) {
        return new Endpoint(bytes, null);
    }

    /** As Linux gives it: a path, an abstract name after a NUL, or nothing. */
    public static Endpoint unix(String name) {
        return of("\1\0" + name + (name.isEmpty() || name.charAt(0) == '\0' ? "" : "\0"));
    }

    /** Its {@code AF_} number, or -1 if it is too short to have one. */
    public int family() {
        return bytes.length() < FAMILY_SIZE ? -1 : bytes.charAt(0) | bytes.charAt(1) << Byte.SIZE;
    }

    /** What {@link #unix} takes; empty for any other family. */
    public String unixName() {
        int end = bytes.indexOf('\0', FAMILY_SIZE);
        return family() != UNIX ? "" : bytes.substring(FAMILY_SIZE, end > FAMILY_SIZE ? end : bytes.length());
    }

    public boolean namesFile() {
        return family() == UNIX && bytes.length() > FAMILY_SIZE && bytes.charAt(FAMILY_SIZE) != '\0';
    }

    public Endpoint at(HostPath file) {
        return new Endpoint(bytes, file);
    }

    /** The same without a folder's handle, which may be closed before the address is used again. */
    public Endpoint lasting() {
        return place == null ? this : at(HostPath.of(place.whole()));
    }
}
