package dev.tdb.host.internal.real;

import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/** Gets and sets the options of one socket. */
final class SocketSettings {
    /** For a multicast filter, Linux writes as many sources as the struct asks for, whatever the buffer's length. */
    private static final int SLACK = 1 << 17;

    private static final int LARGEST_KEPT = 256;

    private final int socket;
    private final Scratch scratch;

    SocketSettings(int socket, Scratch scratch) {
        this.socket = socket;
        this.scratch = scratch;
    }

    /** An int at the level of all sockets. */
    int number(int name) {
        long value = scratch.words(0);
        Sys.call(Call.GETSOCKOPT, socket, OutsideSockets.SOL_SOCKET, name, value, scratch.words(Integer.BYTES));
        return Native.getInt(value);
    }

    /** Packs an {@link OutsideSockets.Value}. Linux counts a filter in instructions. */
    byte[] get(int level, int name, byte[] room) {
        int unit = OutsideSockets.takesFilter(level, name) ? OutsideSockets.INSTRUCTION_SIZE : 1;
        long value = scratch.reserve((long) room.length + SLACK);
        Native.putBytes(value, room);
        long length = scratch.words(room.length / unit);
        long result = Math.min(0, Sys.attempt(Call.GETSOCKOPT, socket, level, name, value, length));
        int told = Native.getInt(length);
        byte[] bytes = Native.getBytes(value, result < 0 ? 0 : Math.clamp((long) told * unit, 0, room.length));
        return new Packer().number(-result).number(told).bytes(bytes).toBytes();
    }

    /** Returns as {@link Sys#attempt} does. */
    long set(int level, int name, byte[] value) {
        long bytes = scratch.bytes(value);
        if (OutsideSockets.takesFilter(level, name)) {
            long program = scratch.words(value.length / OutsideSockets.INSTRUCTION_SIZE, bytes);
            return Sys.attempt(Call.SETSOCKOPT, socket, level, name, program, 2L * Long.BYTES);
        }
        return Sys.attempt(Call.SETSOCKOPT, socket, level, name, bytes, value.length);
    }

    /** What to set an option to so that it is as now; or null if that cannot be told. */
    byte @Nullable [] save(int level, int name) {
        long value = scratch.bytes(new byte[LARGEST_KEPT]);
        long length = scratch.words(LARGEST_KEPT);
        if (OutsideSockets.takesFilter(level, name)
                || Sys.attempt(Call.GETSOCKOPT, socket, level, name, value, length) < 0) {
            return null;
        }
        if (level == OutsideSockets.SOL_SOCKET
                && (name == OutsideSockets.SO_SNDBUF || name == OutsideSockets.SO_RCVBUF)) {
            // Linux doubles what it is given.
            Native.putInt(value, Native.getInt(value) / 2);
        }
        return Native.getBytes(value, Math.min(LARGEST_KEPT, Native.getInt(length)));
    }
}
