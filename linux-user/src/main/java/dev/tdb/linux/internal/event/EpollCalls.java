package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;

/** Changing an epoll set and waiting on it. */
final class EpollCalls {
    private EpollCalls() {}

    static long control(Call call) {
        Checks.require(call, call.files().find(call.intArg(2)) != null, Errno.EBADF);
        EpollFile set = epoll(call);
        OpenFile file = Arguments.file(call, 2);
        Layout layout = call.table().layout("epoll_event");
        Struct event = call.intArg(1) == EpollFile.DELETE ? layout.create() : layout.read(call.memory(), call.arg(3));
        set.control(call, call.intArg(1), call.intArg(2), file, (int) event.get("events"), event.get("data"));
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
        int most = call.intArg(2);
        Checks.require(call, most <= Integer.MAX_VALUE / layout.size());
        if (Checks.apply(call)) {
            // An event that cannot be stored stays for the next call.
            long wanted = (long) Math.min(most, set.size()) * layout.size();
            most = (int) (call.memory().accessible(call.arg(1), wanted, GuestMemory.WRITE) / layout.size());
            Checks.require(call, most > 0 || set.ready(call, Readiness.IN) == 0, Errno.EFAULT);
        }
        List<EpollFile.Event> events = set.collect(call, most);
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
