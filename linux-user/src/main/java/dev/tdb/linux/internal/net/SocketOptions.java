package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/** {@code getsockopt} and {@code setsockopt}. The host checks and keeps each value. */
final class SocketOptions {
    /** No option is larger. */
    private static final int LARGEST = 1 << 16;

    private static final int MAX_INSTRUCTIONS = 4096;

    private final Call call;
    private final GuestSocket socket;
    private final Numbering.Item option;

    SocketOptions(Call call, GuestSocket socket) {
        this.call = call;
        this.socket = socket;
        this.option = Numbering.OPTIONS.ofGuest(call.table(), call.intArg(1), call.intArg(2));
    }

    /** A timeout in the host's form, as nanoseconds: 0 for none, and the least for one that is negative. */
    static long nanos(byte[] timeval) {
        ByteBuffer time = HostForm.read(timeval, 2 * Long.BYTES);
        long seconds = time.getLong();
        long nanos = TimeUnit.SECONDS.toNanos(seconds) + TimeUnit.MICROSECONDS.toNanos(time.getLong());
        return seconds < 0 ? 1 : nanos < 0 || nanos == Long.MAX_VALUE ? 0 : nanos;
    }

    long set() {
        int length = call.intArg(4);
        Arguments.require(length >= 0);
        byte[] value = isFilter() ? readFilter(length) : toHost(read(length));
        socket.setOption(option, value);
        switch (option.name()) {
            case "SO_RCVTIMEO_OLD", "SO_RCVTIMEO_NEW" -> socket.remember(GuestSocket.RECEIVE_TIMEOUT, nanos(value));
            case "SO_SNDTIMEO_OLD", "SO_SNDTIMEO_NEW" -> socket.remember(GuestSocket.SEND_TIMEOUT, nanos(value));
            case "SO_PASSCRED", "SO_RCVLOWAT", "SO_SNDBUF" -> rememberAsSet(option);
            case "SO_SNDBUFFORCE" ->
                rememberAsSet(Numbering.OPTIONS.ofGuest(
                        call.table(), call.intArg(1), call.table().constant("SO_SNDBUF")));
            default -> {}
        }
        noteMove();
        return 0;
    }

    long get() {
        int room = call.readInt(call.arg(4));
        Arguments.require(room >= 0);
        if (option.is(OutsideSockets.SO_ERROR)) {
            byte[] error = ByteStrings.bytes(HostForm.numbers(takeError(call, socket)));
            Addresses.writeSized(call, toGuest(error), call.arg(3), call.arg(4), false);
            return 0;
        }
        long size = Math.min((long) room * (isFilter() ? OutsideSockets.INSTRUCTION_SIZE : 1), LARGEST);
        OutsideSockets.Value value = socket.option(option, toHost(option.asks() ? read(room) : new byte[(int) size]));
        noteMove();
        if (value.error() != null) {
            if (value.error() == Errno.ERANGE) {
                call.writeInt(call.arg(4), value.length());
            }
            throw value.error().exception();
        }
        byte[] bytes = toGuest(ByteStrings.bytes(value.bytes()));
        boolean whole = value.length() == value.bytes().length();
        call.writeBytes(call.arg(3), bytes);
        call.writeInt(call.arg(4), whole ? bytes.length : value.length());
        return 0;
    }

    /** The guest's number for the pending error, or 0. */
    static int takeError(Call call, GuestSocket socket) {
        try {
            socket.throwDeferred();
            socket.checkError();
            return 0;
        } catch (ErrnoException e) {
            return call.table().number(e.errno());
        }
    }

    /** An option may have moved a Unix socket to the host, or given it more room. */
    private void noteMove() {
        if (socket instanceof UnixSocket) {
            call.wakeIo();
        }
    }

    private boolean isFilter() {
        return OutsideSockets.takesFilter(option.level(), option.number());
    }

    private void rememberAsSet(Numbering.Item item) {
        socket.remember(
                item.name(),
                HostForm.number(socket.option(item, new byte[Integer.BYTES]).bytes()));
    }

    /** Linux reads no more than an option needs, whatever length it is told. */
    private byte[] read(int length) {
        int needed = Math.min(length, Math.max(1, shape(length).size(call.table())));
        long usable = call.memory().accessible(call.arg(3), Math.min(length, LARGEST), GuestMemory.READ);
        return call.readBytes(call.arg(3), (int) Math.max(needed, usable));
    }

    /** A {@code sock_fprog} is a count and a pointer. */
    private byte[] readFilter(int length) {
        int word = call.table().wordSize();
        Arguments.require(length == 2 * word);
        int count = (int) call.memory().load(call.arg(3), Short.BYTES) & 0xffff;
        long instructions = call.readWord(call.arg(3) + word);
        Arguments.require(instructions != 0 && count <= MAX_INSTRUCTIONS);
        return toHost(call.readBytes(instructions, count * OutsideSockets.INSTRUCTION_SIZE));
    }

    private byte[] toHost(byte[] value) {
        return shape(value.length).toHost(call.table(), value);
    }

    private byte[] toGuest(byte[] value) {
        return shape(value.length).toGuest(call.table(), value);
    }

    private Shape shape(int length) {
        if (isFilter()) {
            return new Shape(option.shape().fields().repeat(length / OutsideSockets.INSTRUCTION_SIZE));
        }
        return option.name().equals("SO_MAX_PACING_RATE") && length < Long.BYTES ? new Shape("4") : option.shape();
    }
}
