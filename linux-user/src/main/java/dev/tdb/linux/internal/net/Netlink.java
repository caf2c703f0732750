package dev.tdb.linux.internal.net;

import dev.tdb.linux.internal.abi.AbiTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Converts a datagram of netlink, whose numbers are in its machine's byte order. It may be cut short anywhere. */
final class Netlink {
    private static final int ROUTE = 0;
    private static final int USERSOCK = 2;
    private static final int KOBJECT_UEVENT = 15;

    private static final int HEADER = 16;
    private static final int ATTRIBUTE_HEADER = 4;
    private static final int NEXT_HOP_HEADER = 8;
    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;
    private static final int NLM_F_CAPPED = 0x100;
    private static final int NLA_F_NET_BYTEORDER = 0x4000;
    private static final int NLA_TYPE_MASK = 0x3fff;

    /** Each kind of routing message has four types: new, delete, get and set. */
    private static final int TYPES_PER_KIND = 4;

    /**
     * A line is a set of attributes: its name, which for a kind of message is its first type, the {@link Shape} of
     * the struct before them, and each attribute that is not one number. That has a shape, {@code -} for plain bytes,
     * or the name of the set that is nested in it. A first rule for {@code *} holds for those not listed.
     */
    private static final Map<String, String> RULES = parse("""
            16 112444 1=- 2=- 3=- 6=- 7=4* 11=- 12=- 14=8882 18=>kind 20=- 22=>opaque 23=8* 24=>opaque 25=>opaque
            16 112444 26=>families 34=- 36=- 38=- 43=>plain 52=>opaque 53=- 54=- 55=>plain 56=- 57=-
            16 112444 62=>opaque 65=>plain
            20 11114 1=- 2=- 3=- 4=- 5=- 6=4* 7=-
            24 111111114 1=- 2=- 5=- 7=- 8=>metrics 9=>hops 12=4* 17=8* 18=2 19=- 22=>opaque
            28 1124211 1=- 2=- 3=4* 6=-
            32 111111114 1=- 2=- 3=- 17=- 20=44 23=22 24=22
            kind - *=- 2=>opaque 5=>opaque
            families - *=>opaque 2=>inet 10=>inet6
            inet - 1=4*
            inet6 - 2=4* 3=8* 5=4* 6=8* 7=-
            hop - 5=- 18=2 19=- 22=>opaque
            metrics - 16=-
            opaque - *=-
            plain -
            error - 1=- 3=- 4=>plain
            """);

    private final AbiTable table;
    private final Shape.Way way;
    private final boolean routes;
    private final ByteBuffer in;
    private final byte[] out;

    private Netlink(AbiTable table, Shape.Way way, boolean routes, byte[] datagram) {
        this.table = table;
        this.way = way;
        this.routes = routes;
        this.in = ByteBuffer.wrap(datagram).order(Shape.sourceOrder(table, way));
        this.out = datagram.clone();
    }

    /** Whether a guest can make sense of a protocol's messages. */
    static boolean isConverted(AbiTable table, int protocol) {
        return table.byteOrder().equals(ByteOrder.LITTLE_ENDIAN)
                || protocol == ROUTE
                || protocol == USERSOCK
                || protocol == KOBJECT_UEVENT;
    }

    static byte[] convert(AbiTable table, Shape.Way way, int protocol, byte[] datagram) {
        if (protocol == USERSOCK || protocol == KOBJECT_UEVENT) {
            return datagram;
        }
        Netlink netlink = new Netlink(table, way, protocol == ROUTE, datagram);
        for (int at = 0; at < datagram.length; ) {
            at = netlink.message(at, datagram.length, true);
        }
        return netlink.out;
    }

    /** Returns where the next one starts. */
    private int message(int start, int limit, boolean outermost) {
        apply("42244", start, Math.min(start + HEADER, limit));
        if (limit - start < HEADER || in.getInt(start) < HEADER) {
            return limit;
        }
        int end = start + Math.min(in.getInt(start), limit - start);
        int type = in.getChar(start + Integer.BYTES);
        int body = start + HEADER;
        if (outermost && (type == NLMSG_ERROR || type == NLMSG_DONE)) {
            apply("e", body, end);
            int next = body + Integer.BYTES;
            if (type == NLMSG_ERROR && next < end) {
                boolean capped = (in.getShort(start + Integer.BYTES + Short.BYTES) & NLM_F_CAPPED) != 0;
                next = message(next, capped ? Math.min(next + HEADER, end) : end, false);
            }
            attributes("error", next, end);
        } else if (routes) {
            String kind = Integer.toString(type - type % TYPES_PER_KIND);
            String struct = RULES.get(kind);
            if (struct != null) {
                apply(struct, body, end);
                attributes(kind, body + new Shape(struct).size(table), end);
            }
        }
        return aligned(end);
    }

    private void attributes(String set, int start, int limit) {
        for (int at = start; at + ATTRIBUTE_HEADER <= limit && in.getChar(at) >= ATTRIBUTE_HEADER; ) {
            apply("22", at, at + ATTRIBUTE_HEADER);
            int size = in.getChar(at) - ATTRIBUTE_HEADER;
            int type = in.getChar(at + Short.BYTES);
            int body = at + ATTRIBUTE_HEADER;
            int end = Math.min(body + size, limit);
            boolean number = (size == 2 || size == 4 || size == 8) && (type & NLA_F_NET_BYTEORDER) == 0;
            String usual = RULES.getOrDefault(set + " *", number ? Integer.toString(size) : "");
            String rule = RULES.getOrDefault(set + " " + (type & NLA_TYPE_MASK), usual);
            if (rule.equals(">hops")) {
                nextHops(body, end);
            } else if (rule.startsWith(">")) {
                attributes(rule.substring(1), body, end);
            } else {
                apply(rule, body, end);
            }
            at = aligned(body + size);
        }
    }

    private void nextHops(int start, int limit) {
        for (int at = start; at + NEXT_HOP_HEADER <= limit && in.getChar(at) >= NEXT_HOP_HEADER; ) {
            apply("2114", at, at + NEXT_HOP_HEADER);
            attributes("hop", at + NEXT_HOP_HEADER, Math.min(at + in.getChar(at), limit));
            at = aligned(at + in.getChar(at));
        }
    }

    private void apply(String shape, int start, int end) {
        if (start < end) {
            byte[] converted = new Shape(shape).convert(table, way, Arrays.copyOfRange(in.array(), start, end));
            System.arraycopy(converted, 0, out, start, end - start);
        }
    }

    private static int aligned(int offset) {
        return (offset + Integer.BYTES - 1) & -Integer.BYTES;
    }

    private static Map<String, String> parse(String text) {
        Map<String, String> rules = new HashMap<>();
        for (String line : text.replace("-", "").strip().split("\n", -1)) {
            String[] words = line.split(" ", -1);
            rules.put(words[0], words[1]);
            for (int i = 2; i < words.length; i++) {
                int equals = words[i].indexOf('=');
                rules.put(words[0] + " " + words[i].substring(0, equals), words[i].substring(equals + 1));
            }
        }
        return Map.copyOf(rules);
    }
}
