package dev.tdb.host.internal;

import java.net.StandardProtocolFamily;

/**
 * A socket's address.
 *
 * @param family its kind
 * @param address a byte string: a path, an abstract name after a NUL, or an IP address in network order
 * @param port the port, or 0
 */
public record Endpoint(Family family, String address, int port) {
    /** The address families. Recordings depend on the order. */
    public enum Family {
        UNIX(1, 0),
        INET(2, 4),
        INET6(10, 16);

        private final int number;
        private final int addressLength;

        Family(int number, int addressLength) {
            this.number = number;
            this.addressLength = addressLength;
        }

        /** The family with this {@code AF_} number, or EAFNOSUPPORT. */
        public static Family of(int number) {
            for (Family family : values()) {
                if (family.number == number) {
                    return family;
                }
            }
            throw Errno.EAFNOSUPPORT.exception();
        }

        public static Family of(StandardProtocolFamily protocol) {
            return valueOf(protocol.name());
        }

        public StandardProtocolFamily protocol() {
            return StandardProtocolFamily.valueOf(name());
        }

        public int number() {
            return number;
        }

        public int addressLength() {
            return addressLength;
        }

        /** The address of a socket that is not bound. */
        public Endpoint unnamed() {
            return new Endpoint(this, "\0".repeat(addressLength), 0);
        }
    }

    public Packer pack(Packer out) {
        return out.number(family.number()).text(address).number(port);
    }

    public static Endpoint unpack(Unpacker in) {
        return new Endpoint(Family.of(in.integer()), in.text(), in.integer());
    }
}
