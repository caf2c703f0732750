package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import java.util.List;

/** Changing an epoll set and waiting on it. */
final class EpollCalls {
    private EpollCalls() {}

    static long control(Call call) {
        EpollFile set = epoll(call);
        OpenFile file = Arguments.file(call, 2);
        Layout layout = call.table().layout("epoll_event");
        Struct event = call.intArg(1) == EpollFile.DELETE ? layout.create() : layout.read(call.memory(), call.arg(3));
        set.control(call.intArg(1), call.intArg(2), file, (int) event.get("events"), event.get("data"));
        call.wakeIo();
        return 0;
    }

    static long await(Call call) {
        long timeout = !call.name().endsWith("2")
                ? Waits.fromMillis(call.intArg(3))
                : call.arg(3) == 0 ? Call.FOREVER : Waits.readTime(call, call.arg(3), Long.BYTES);
        if (!call.name().equals("epoll_wait")) {
            Waits.maskSignals(call, call.arg(4), call.arg(5));
        }
        EpollFile set = epoll(call);
        Arguments.require(call.intArg(2) > 0);
        Layout layout = call.table().layout("epoll_event");
        List<EpollFile.Event> events = set.collect(call, call.intArg(2));
        if (events.isEmpty() && !Waits.isOver(call, timeout)) {
            return Waits.await(call, timeout, set.readyAt(call));
        }
        long address = call.arg(1);
        for (EpollFile.Event event : events) {
            layout.create()
                    .set("events", event.events())
                    .set("data", event.data())
                    .write(call.memory(), address);
            address += layout.size();
        }
        return events.size();
    }

    private static EpollFile epoll(Call call) {
        if (Arguments.file(call, 0) instanceof EpollFile set) {
            return set;
        }
        throw Errno.EINVAL.exception();
    }
}
