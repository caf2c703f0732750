package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Processor;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/** Makes the things that have a descriptor and no name. */
final class HostChannels {
    private static final int MFD_CLOEXEC_AND_SEALING = 3;
    private static final int TIOCSPTLCK = 0x40045431;
    private static final long TIOCGPTN = 0x80045430L;

    private final Descriptors descriptors;
    private final Scratch scratch;

    HostChannels(Descriptors descriptors) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        int own = OpenFlags.CLOSE_ON_EXEC | OpenFlags.NON_BLOCKING;
        Packer out = new Packer();
        long pair = scratch.words(0);
        switch (request.op()) {
            case PIPE -> {
                Sys.call(Call.PIPE2, pair, Processor.HOST.openFlags(own | request.integer(0)));
                add(out, Native.getInt(pair), OpenFlags.READ_ONLY, undos);
                add(out, Native.getInt(pair + Integer.BYTES), OpenFlags.WRITE_ONLY, undos);
            }
            case PSEUDOTERMINAL -> {
                int flags = OpenFlags.READ_WRITE | OpenFlags.NON_BLOCKING;
                int master = At.absolute("/dev/ptmx", scratch).open(flags, 0);
                add(out, master, OpenFlags.READ_WRITE, undos);
                Sys.call(Call.IOCTL, master, TIOCSPTLCK, pair);
                Sys.call(Call.IOCTL, master, TIOCGPTN, pair);
                add(
                        out,
                        At.absolute("/dev/pts/" + Native.getInt(pair), scratch).open(flags, 0),
                        OpenFlags.READ_WRITE,
                        undos);
            }
            case WATCHER -> add(out, Sys.call(Call.INOTIFY_INIT1, own), OpenFlags.READ_ONLY, undos);
            default -> {
                long name = scratch.text(ByteStrings.of(request.data()));
                add(out, Sys.call(Call.MEMFD_CREATE, name, MFD_CLOEXEC_AND_SEALING), OpenFlags.READ_WRITE, undos);
            }
        }
        return Reply.of(out.toBytes());
    }

    private void add(Packer out, long descriptor, int flags, Undo.@Nullable Log undos) {
        descriptors.adopt((int) descriptor, flags, undos).pack(out);
    }
}
