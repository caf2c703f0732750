package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.List;

/**
 * The two ends of a host pipe or pseudoterminal that has taken the place of a guest's, so that a host program can
 * share it. An end is open for as long as a guest has it open.
 */
final class HostEnds implements Copyable<HostEnds> {
    private final Outside outside;
    private final int[] handles;

    HostEnds(Outside outside, List<Opened> ends) {
        this(outside, new int[] {ends.get(0).handle(), ends.get(1).handle()});
    }

    private HostEnds(Outside outside, int[] handles) {
        this.outside = outside;
        this.handles = handles;
    }

    int handle(int end) {
        return handles[end];
    }

    boolean isOpen(int end) {
        return handles[end] != Opened.NO_HANDLE;
    }

    void reopen(int end, HostPath path, int flags) {
        handles[end] =
                outside.paths().open(path, flags | OpenFlags.NON_BLOCKING, 0).handle();
    }

    void close(int end) {
        if (isOpen(end)) {
            outside.handles().close(handles[end]);
            handles[end] = Opened.NO_HANDLE;
        }
    }

    @Override
    public HostEnds copy(Copier copier) {
        return new HostEnds(outside, handles.clone());
    }
}
