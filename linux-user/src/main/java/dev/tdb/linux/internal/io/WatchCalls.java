package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.HostPath;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.WatchFile;

/** inotify. */
final class WatchCalls {
    private static final int IN_DONT_FOLLOW = 0x2000000;

    private WatchCalls() {}

    static long create(Call call, int guestFlags) {
        int flags = Arguments.creationFlags(call, guestFlags);
        call.files().free(call, 0);
        return Arguments.install(call, new WatchFile(call.files().shared(), flags));
    }

    static long add(Call call) {
        int watcher = watcher(call);
        int events = call.intArg(2);
        PathResolver.Use use = (events & IN_DONT_FOLLOW) == 0 ? PathResolver.Use.READ : PathResolver.Use.READ_LINK;
        HostPath path = PathResolver.hostPath(Arguments.place(call, 1, use));
        return call.files().outside().channels().watch(watcher, path, events);
    }

    static long remove(Call call) {
        call.files().outside().channels().unwatch(watcher(call), call.intArg(1));
        return 0;
    }

    private static int watcher(Call call) {
        OpenFile file = Arguments.file(call, 0);
        Arguments.require(file instanceof WatchFile);
        return file.handle();
    }
}
