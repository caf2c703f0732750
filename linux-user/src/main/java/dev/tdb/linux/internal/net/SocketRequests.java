package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import java.util.Arrays;

/** The requests of {@code ioctl} on a socket. */
final class SocketRequests {
    private static final int SIOCOUTQ = 0x5411;
    private static final int SIOCATMARK = 0x8905;
    private static final int SIOCGSTAMP = 0x8906;
    private static final int SIOCGSTAMPNS = 0x8907;

    /** The size of the host's {@code ifreq}, and more than that of any other struct here. */
    private static final int HOST_IFREQ = 40;

    private static final int ROOM = 128;

    /** The name of an interface, with which an {@code ifreq} starts. */
    private static final String NAME = "xxxx";

    private final Call call;
    private final AbiTable table;
    private final GuestSocket socket;

    private SocketRequests(Call call, GuestSocket socket) {
        this.call = call;
        this.table = call.table();
        this.socket = socket;
    }

    static long serve(Call call, GuestSocket socket, String request) {
        new SocketRequests(call, socket).serve(request);
        return 0;
    }

    private void serve(String request) {
        switch (request) {
            case "TIOCOUTQ", "SIOCOUTQ" -> {
                if (socket.unsent() < 0) {
                    get(SIOCOUTQ, "4");
                } else {
                    call.writeInt(call.arg(2), socket.unsent());
                }
            }
            case "SIOCATMARK" -> get(SIOCATMARK, "4");
            case "SIOCOUTQNSD" -> get(table.constant(request), "4");
            case "SIOCGSTAMP", "SIOCGSTAMP_OLD" -> get(SIOCGSTAMP, "lu");
            case "SIOCGSTAMPNS", "SIOCGSTAMPNS_OLD" -> get(SIOCGSTAMPNS, "ll");
            case "SIOCGSTAMP_NEW" -> get(SIOCGSTAMP, "88");
            case "SIOCGSTAMPNS_NEW" -> get(SIOCGSTAMPNS, "88");
            case "SIOCGIFCONF" -> listInterfaces();
            case "SIOCGARP", "SIOCSARP", "SIOCDARP" -> exchange(request, "ss4s" + NAME);
            case "SIOCADDMULTI", "SIOCDELMULTI" -> exchange(request, NAME + "s");
            // These hold pointers.
            case "SIOCETHTOOL", "SIOCADDRT", "SIOCDELRT" -> throw Errno.EOPNOTSUPP.exception();
            default -> exchange(request, interfaceShape(request));
        }
    }

    /** For the requests that are named {@code SIOCGIF} or {@code SIOCSIF} and then a property. */
    private String interfaceShape(String request) {
        boolean sets = request.startsWith("SIOCSIF") || request.startsWith("SIOCDIF");
        return switch (sets || request.startsWith("SIOCGIF") ? request.substring("SIOCGIF".length()) : "") {
            case "FLAGS" -> NAME + "2";
            case "INDEX", "MTU", "METRIC", "TXQLEN" -> NAME + "4";
            case "NAME" -> sets ? NAME + NAME : NAME + "4";
            case "ADDR", "DSTADDR" -> sets && socket.family() == Endpoint.INET6 ? "xxxx44" : NAME + "s";
            case "BRDADDR", "NETMASK", "HWADDR", "HWBROADCAST" -> NAME + "s";
            case "MAP" -> NAME + "ll2111";
            default -> throw Errno.ENOTTY.exception();
        };
    }

    private void get(int number, String fields) {
        store(new Shape(fields), ask(number, new byte[0], false));
    }

    /** These requests have one number on every ABI. */
    private void exchange(String request, String fields) {
        Shape shape = new Shape(fields);
        boolean changes = !request.startsWith("SIOCG");
        byte[] given = shape.toHost(table, call.readBytes(call.arg(2), shape.size(table)));
        byte[] answer = ask(table.constant(request), given, changes);
        if (!changes) {
            store(shape, answer);
        }
    }

    private byte[] ask(int number, byte[] struct, boolean changes) {
        return call.files()
                .outside()
                .handles()
                .control(socket.controlHandle(), number, Arrays.copyOf(struct, ROOM), changes);
    }

    private void store(Shape shape, byte[] answer) {
        call.writeBytes(call.arg(2), Arrays.copyOf(shape.toGuest(table, answer), shape.size(table)));
    }

    private void listInterfaces() {
        Layout layout = table.layout("ifconf");
        Struct list = layout.read(call.memory(), call.arg(2));
        int size = table.layout("ifreq").size();
        long buffer = list.get("ifc_buf");
        byte[] all = call.files().outside().sockets().interfaces(socket.controlHandle());
        int count = all.length / HOST_IFREQ;
        count = buffer == 0 ? count : Math.clamp(list.getSigned("ifc_len") / size, 0, count);
        for (int i = 0; buffer != 0 && i < count; i++) {
            byte[] one = Arrays.copyOfRange(all, i * HOST_IFREQ, i * HOST_IFREQ + size);
            call.writeBytes(buffer + (long) i * size, new Shape(NAME + "s").toGuest(table, one));
        }
        call.writeInt(call.arg(2) + layout.field("ifc_len").offset(), count * size);
    }
}
