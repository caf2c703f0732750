package dev.tdb.host.internal;

/**
 * Something that the host has open.
 *
 * @param handle the host's number for it. In format 1 a folder or a bare path has {@link #NO_HANDLE}.
 * @param flags a sum of {@link OpenFlags}
 * @param status its status then
 */
public record Opened(int handle, int flags, FileStatus status) implements Packable {
    public static final int NO_HANDLE = -1;

    @Override
    public Packer pack(Packer out) {
        return status.pack(out.number(handle).number(flags));
    }

    static Opened of(Reply reply) {
        return reply.object() instanceof Opened opened ? opened : unpack(new Unpacker(reply.data()));
    }

    public static Opened unpack(Unpacker in) {
        return new Opened(in.integer(), in.integer(), FileStatus.unpack(in));
    }
}
