package dev.tdb.host.internal;

/**
 * A signal that tdb has had.
 *
 * @param number its generic number
 * @param code its {@code si_code}
 * @param pid the sender, or 0
 * @param uid the sender's user
 * @param value what was queued with it
 */
public record SentSignal(int number, int code, int pid, int uid, long value) {
    public Packer pack(Packer out) {
        return out.number(number).number(code).number(pid).number(uid).number(value);
    }

    static SentSignal unpack(Unpacker in) {
        return new SentSignal(in.integer(), in.integer(), in.integer(), in.integer(), in.number());
    }
}
