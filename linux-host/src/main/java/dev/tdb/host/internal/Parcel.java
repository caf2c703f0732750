package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one receive gives, or one send takes, but for open files.
 *
 * @param data the bytes, which nobody may change
 * @param length how many there were before a datagram was cut short
 * @param flags a sum of the {@code MSG_} flags here, which are the same on every ABI
 * @param address the other side, if it is told
 * @param controls the ancillary data
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Parcel(
        byte[] data, int length, int flags, @Nullable Endpoint address, List<Control> controls) {
    public static final int OOB = 1;
    public static final int PEEK = 2;
    public static final int DONTROUTE = 4;
    public static final int CTRUNC = 8;
    public static final int TRUNC = 0x20;
    public static final int DONTWAIT = 0x40;
    public static final int EOR = 0x80;
    public static final int WAITALL = 0x100;
    public static final int CONFIRM = 0x800;
    public static final int ERRQUEUE = 0x2000;
    public static final int NOSIGNAL = 0x4000;
    public static final int MORE = 0x8000;
    public static final int WAITFORONE = 0x10000;
    public static final int FASTOPEN = 0x20000000;
    public static final int CMSG_CLOEXEC = 0x40000000;

    /**
     * One piece of ancillary data, with the host's numbers and layout.
     *
     * @param level its level
     * @param type its type there
     * @param bytes its content, as a byte string
     */
    public record Control(int level, int type, String bytes) {
        public static final int RIGHTS = 1;
        public static final int CREDENTIALS = 2;

        /** Whether it is of this type at the level of all sockets. */
        public boolean is(int socketType) {
            return level == OutsideSockets.SOL_SOCKET && type == socketType;
        }
    }

    public static Parcel of(byte[] data) {
        return new Parcel(data, data.length, 0, null, List.of());
    }

    public Parcel withData(byte[] other) {
        return new Parcel(other, other.length, flags, address, controls);
    }

    public Parcel withAddress(@Nullable Endpoint other) {
        return new Parcel(data, length, flags, other, controls);
    }

    public Parcel withControls(List<Control> others) {
        return new Parcel(data, length, flags, address, others);
    }

    /** The same with no more than so many of its bytes. */
    public Parcel cut(int most) {
        return data.length <= most ? this : new Parcel(Arrays.copyOf(data, most), length, flags, address, controls);
    }

    public Packer pack(Packer out) {
        out.number(length).number(flags).texts(address == null ? List.of() : List.of(address.bytes()));
        out.number(controls.size());
        for (Control control : controls) {
            out.number(control.level()).number(control.type()).text(control.bytes());
        }
        return out.bytes(data);
    }

    public static Parcel unpack(Unpacker in) {
        int length = in.integer();
        int flags = in.integer();
        List<String> address = in.texts();
        List<Control> controls = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            controls.add(new Control(in.integer(), in.integer(), in.text()));
        }
        Endpoint other = address.isEmpty() ? null : Endpoint.of(address.getFirst());
        return new Parcel(in.bytes(), length, flags, other, List.copyOf(controls));
    }
}
