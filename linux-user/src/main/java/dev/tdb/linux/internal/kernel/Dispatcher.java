package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes a call's number to its row in the call table, and the call to its ABI or else to the row's handler. */
final class Dispatcher {
    private static final int NUMBERS = 1024;

    /** One number of one ABI. */
    static final class Route {
        private final CallRow row;
        /** Whether the ABI is known to have no form of its own for the call. */
        private boolean common;

        Route(CallRow row) {
            this.row = row;
        }

        CallRow row() {
            return row;
        }
    }

    private final Handlers handlers;
    private final Map<AbiTable, @Nullable Route[]> routes = new HashMap<>();
    private final Map<String, CallRow> invoked = new HashMap<>();

    Dispatcher(Handlers handlers) {
        this.handlers = handlers;
    }

    Route route(AbiTable table, int number) {
        if (number < 0 || number >= NUMBERS) {
            return new Route(CallTable.row(table.callName(number)));
        }
        @Nullable Route[] known = routes.get(table);
        if (known == null) {
            known = new Route[NUMBERS];
            routes.put(table, known);
        }
        Route route = known[number];
        if (route == null) {
            route = new Route(CallTable.row(table.callName(number)));
            known[number] = route;
        }
        return route;
    }

    /** The row of a call that another is served as. */
    CallRow row(String name) {
        CallRow row = invoked.get(name);
        if (row == null) {
            row = CallTable.row(name);
            invoked.put(name, row);
        }
        return row;
    }

    long serve(Route route, KernelCall call) {
        Quirk absent = route.row.absentWith();
        if (absent != null && call.has(absent)) {
            throw Errno.ENOSYS.exception();
        }
        if (!route.common) {
            long result = call.process().abi().serve(call);
            if (result != SystemCall.UNKNOWN) {
                return result;
            }
            route.common = true;
        }
        return serveCommon(call);
    }

    long serveCommon(KernelCall call) {
        long result = handlers.serve(call.row().handler(), call);
        if (result == SystemCall.UNKNOWN) {
            throw Errno.ENOSYS.exception();
        }
        return result;
    }
}
