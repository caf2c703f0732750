package dev.tdb.cli.internal.output;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.nio.file.LinkOption;

/** Tells an output when the program is about to use its file, which no command line can foresee. */
final class WatchedHost implements Host {
    private final Host host;
    private final OutputFiles outputs;

    WatchedHost(Host host, OutputFiles outputs) {
        this.host = host;
        this.outputs = outputs;
    }

    @Override
    public Reply perform(Request request) {
        look(request);
        return host.perform(request);
    }

    @Override
    public Reply perform(Request request, Undo.Log undos) {
        look(request);
        return host.perform(request, undos);
    }

    @Override
    public Doorbell doorbell() {
        return host.doorbell();
    }

    @Override
    public void close() {
        host.close();
    }

    private void look(Request request) {
        switch (request.op()) {
            case OPEN -> {
                int flags = request.integer(0);
                if ((flags & (OpenFlags.PATH | OpenFlags.FOLDER)) == 0) {
                    meet(
                            request.path(),
                            (flags & (OpenFlags.ACCESS_MASK | OpenFlags.CREATE | OpenFlags.TRUNCATE)) != 0);
                }
            }
            case RENAME, LINK -> {
                meet(ByteStrings.of(request.data()), true, LinkOption.NOFOLLOW_LINKS);
                meet(request.path(), true, LinkOption.NOFOLLOW_LINKS);
            }
            case REMOVE, SYMLINK, MAKE_FOLDER, MAKE_FIFO, MAKE_NODE ->
                meet(request.path(), true, LinkOption.NOFOLLOW_LINKS);
            default -> {}
        }
    }

    private void meet(String path, boolean changes, LinkOption... options) {
        OutputFile file = outputs.find(path, options);
        if (file != null) {
            file.meet(changes);
        }
    }
}
