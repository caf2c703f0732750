package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.linux.internal.abi.AbiTable;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options, or the kinds of ancillary data, that can be converted. Nothing else may reach the host, since it could
 * hold a pointer or a descriptor.
 *
 * <p>A line of the text is a level, a {@link Shape} or {@code -} for plain bytes, and then numbers and ranges of them.
 * At the level of all sockets, where each ABI has its own numbers, it has C names with the host's numbers. A shape
 * after {@code ?} is that of an option whose buffer is read when it is asked for.
 */
final class Numbering {
    static final Numbering OPTIONS = new Numbering("""
            1 4 SO_DEBUG=1 SO_REUSEADDR=2 SO_TYPE=3 SO_ERROR=4 SO_DONTROUTE=5 SO_BROADCAST=6 SO_SNDBUF=7 SO_RCVBUF=8
            1 4 SO_KEEPALIVE=9 SO_OOBINLINE=10 SO_NO_CHECK=11 SO_PRIORITY=12 SO_BSDCOMPAT=14 SO_REUSEPORT=15
            1 4 SO_PASSCRED=16 SO_RCVLOWAT=18 SO_SNDLOWAT=19 SO_DETACH_FILTER=27 SO_TIMESTAMP_OLD=29 SO_ACCEPTCONN=30
            1 4 SO_SNDBUFFORCE=32 SO_RCVBUFFORCE=33 SO_PASSSEC=34 SO_TIMESTAMPNS_OLD=35 SO_MARK=36 SO_PROTOCOL=38
            1 4 SO_DOMAIN=39 SO_RXQ_OVFL=40 SO_WIFI_STATUS=41 SO_PEEK_OFF=42 SO_NOFCS=43 SO_LOCK_FILTER=44
            1 4 SO_SELECT_ERR_QUEUE=45 SO_BUSY_POLL=46 SO_BPF_EXTENSIONS=48 SO_INCOMING_CPU=49 SO_CNX_ADVICE=53
            1 4 SO_INCOMING_NAPI_ID=56 SO_BINDTOIFINDEX=62 SO_TIMESTAMP_NEW=63 SO_TIMESTAMPNS_NEW=64
            1 4 SO_DETACH_REUSEPORT_BPF=68 SO_PREFER_BUSY_POLL=69 SO_BUSY_POLL_BUDGET=70 SO_BUF_LOCK=72
            1 4 SO_RESERVE_MEM=73 SO_TXREHASH=74 SO_RCVMARK=75
            1 4* SO_LINGER=13 SO_PEERCRED=17 SO_TIMESTAMPING_OLD=37 SO_MEMINFO=55 SO_PEERGROUPS=59 SO_TXTIME=61
            1 4* SO_TIMESTAMPING_NEW=65
            1 lu SO_RCVTIMEO_OLD=20 SO_SNDTIMEO_OLD=21
            1 8* SO_COOKIE=57 SO_RCVTIMEO_NEW=66 SO_SNDTIMEO_NEW=67 SO_NETNS_COOKIE=71
            1 8 SO_MAX_PACING_RATE=47
            1 - SO_BINDTODEVICE=25 SO_PEERSEC=31
            1 2114 SO_ATTACH_FILTER=26 SO_ATTACH_REUSEPORT_CBPF=51
            1 A SO_PEERNAME=28
            0 4 1-3 5-8 10-15 18-26 33 34 49 51 52
            0 - 4 37-40 50
            0 xx4 32 35 36
            0 ?xx44 41
            41 4 1-5 7 8 11 16-19 22-26 29-31 33 49 51 53 56 58 60 62 66 67 70 72-75 77 78
            41 xxxx4 20 21 27 28 50
            41 - 54 55 57 59 76
            41 ?xxxxx11222 32
            41 211xxxxx44 61
            0,41 4pS 42 45
            0,41 4pSS 43 44 46 47
            0,41 ?4pS44S* 48
            0,41 A 80
            6 4 1-10 12 16-21 23-25 27 30 34 36 37 43-46
            6 111111nf444444444444444444444444888844444488884488444444224* 11
            6 - 13 28 31 33
            6 S1124 14 32
            6 4* 29
            17,136 4 1 10 11 100-104
            58 4* 1
            255 4 1 7
            263 422 1 2
            263 4 8-10 12 14 15 17 18 20 23
            263 4* 6
            270 4 1-5 8 10-12
            270 4* 9
            """);

    static final Numbering CONTROLS = new Numbering("""
            1 4* SCM_RIGHTS=1 SCM_CREDENTIALS=2 SO_PRIORITY=12 SO_MARK=36 SO_RXQ_OVFL=40 SCM_WIFI_STATUS=41
            1 4* SCM_TIMESTAMPING_PKTINFO=58
            1 lu SO_TIMESTAMP_OLD=29
            1 l* SO_TIMESTAMPNS_OLD=35 SO_TIMESTAMPING_OLD=37
            1 8* SCM_TXTIME=61 SO_TIMESTAMP_NEW=63 SO_TIMESTAMPNS_NEW=64 SO_TIMESTAMPING_NEW=65
            0 4 1 2 8 23 25 52
            0 e111144A 11
            0 A 20
            41 xxxx4 2 50
            41 4 8 52 62 67 77
            41 e111144A 25
            41 211xxxxx44 61
            41 A 74
            6 4 36
            17 2 103
            17 4 104
            263 4442222 8
            270 4 3 8
            """);

    /** A level, and a number at any level, that Linux does not know. */
    static final int UNKNOWN = 0x7ffe;

    /**
     * One option or kind of data.
     *
     * @param level the host's level
     * @param number the host's number
     * @param name its C name, if the number depends on the ABI
     * @param shape its value
     * @param asks whether {@code getsockopt} reads its buffer
     */
    record Item(int level, int number, String name, Shape shape, boolean asks) {
        boolean is(int socketNumber) {
            return level == OutsideSockets.SOL_SOCKET && number == socketNumber;
        }
    }

    private final Map<Long, Item> items = new HashMap<>();
    private final Map<String, Item> named = new HashMap<>();

    private Numbering(String text) {
        for (String line : text.strip().split("\n", -1)) {
            String[] words = line.split(" ", -1);
            Shape shape = new Shape(words[1].replace("?", "").replace("-", ""));
            for (String level : words[0].split(",", -1)) {
                for (int i = 2; i < words.length; i++) {
                    add(Integer.parseInt(level), words[i], shape, words[1].startsWith("?"));
                }
            }
        }
    }

    static int hostLevel(AbiTable table, int level) {
        return level == table.constant("SOL_SOCKET")
                ? OutsideSockets.SOL_SOCKET
                : level == OutsideSockets.SOL_SOCKET ? UNKNOWN : level;
    }

    /** What a guest means; or an item that the host will refuse, as it would any that it does not know. */
    Item ofGuest(AbiTable table, int level, int number) {
        int hostLevel = hostLevel(table, level);
        Item found = null;
        if (hostLevel != OutsideSockets.SOL_SOCKET) {
            found = ofHost(hostLevel, number);
        } else {
            for (Map.Entry<String, Long> member : table.group("socket").entrySet()) {
                if (found == null && member.getValue() == number) {
                    found = named.get(member.getKey());
                }
            }
        }
        return found != null ? found : new Item(hostLevel, UNKNOWN, "", new Shape(""), false);
    }

    @Nullable
    Item ofHost(int level, int number) {
        return items.get(key(level, number));
    }

    private void add(int level, String word, Shape shape, boolean asks) {
        int equals = word.indexOf('=');
        String[] ends = word.substring(equals + 1).split("-", -1);
        for (int number = Integer.parseInt(ends[0]); number <= Integer.parseInt(ends[ends.length - 1]); number++) {
            Item item = new Item(level, number, word.substring(0, Math.max(0, equals)), shape, asks);
            items.put(key(level, number), item);
            named.put(item.name(), item);
        }
    }

    private static long key(int level, int number) {
        return (long) level << Integer.SIZE | Integer.toUnsignedLong(number);
    }
}
